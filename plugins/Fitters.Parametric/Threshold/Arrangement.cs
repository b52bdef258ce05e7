using ModelHost.Numerics;

namespace ModelHost.Fitters.Parametric;

/// <summary>
/// Rows in the order of a threshold variable. A cut at c puts the first c of them below it and the rest above.
/// </summary>
internal sealed class Arrangement
{
    private readonly ReadOnlyMemory<double> variable;
    private readonly bool[] separates;

    public Arrangement(ReadOnlyMemory<double> variable)
    {
        this.variable = variable;
        ReadOnlySpan<double> values = variable.Span;
        Order = SortOrder.Of(values);
        separates = new bool[values.Length + 1];
        for (int cut = 1; cut < values.Length; cut++)
        {
            separates[cut] = values[Order[cut - 1]] < values[Order[cut]];
        }
    }

    /// <summary>Arranges a lag of a column with no sort, from the arrangement of that whole column.</summary>
    /// <param name="column">The arrangement of every row of the column.</param>
    /// <param name="sample">The rows to keep.</param>
    /// <param name="lag">The column and the delay.</param>
    public Arrangement(Arrangement column, Sample sample, Lag lag)
    {
        variable = sample[lag];
        Order = GC.AllocateUninitializedArray<int>(sample.Count);
        separates = new bool[sample.Count + 1];

        // Where each row of the column stands in the sample, counted from 1 so that 0 is a row that it does not read.
        int[] places = new int[column.Count];
        ReadOnlySpan<int> rows = sample.Rows;
        for (int i = 0; i < rows.Length; i++)
        {
            places[rows[i] - lag.Steps] = i + 1;
        }

        for (int i = 0, cut = 0; cut < rows.Length; i++)
        {
            separates[cut] |= column.separates[i];
            if (places[column.Order[i]] is int place and > 0)
            {
                Order[cut++] = place - 1;
            }
        }
    }

    public int[] Order { get; }

    public int Count => Order.Length;

    /// <summary>
    /// Gives a way to arrange a sample by any of the candidates, from several threads. Delays of one column share a
    /// sort, unless the column has holes or the frame a gap.
    /// </summary>
    public static Func<Term, Arrangement> Of(Sample sample, IReadOnlyList<Term> candidates)
    {
        Dictionary<int, Arrangement> shared = candidates.Select(candidate => candidate.AsLag).OfType<Lag>()
            .CountBy(lag => lag.Column)
            .Where(delays => delays.Value > 1 && sample.Data.Gap == 0)
            .Where(delays => !double.IsNaN(Vectors.Sum(sample.Data[delays.Key].Span)))
            .ToDictionary(delays => delays.Key, delays => new Arrangement(sample.Data[delays.Key]));
        return by => by.AsLag is Lag lag && shared.TryGetValue(lag.Column, out Arrangement? column)
            ? new Arrangement(column, sample, lag)
            : new Arrangement(sample.Column(by));
    }

    /// <summary>Whether a cut lies between two different values, so that it splits no tie.</summary>
    public bool CanCut(int cut) => separates[cut];

    /// <summary>The largest value below a cut.</summary>
    public double ThresholdAt(int cut) => variable.Span[Order[cut - 1]];

    /// <summary>The cut that has this threshold, and all smaller values, below it.</summary>
    public int CutAt(double threshold) => Order.Count(row => variable.Span[row] <= threshold);
}
