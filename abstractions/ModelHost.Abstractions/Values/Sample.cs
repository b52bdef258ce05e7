using System.Collections.Concurrent;

namespace ModelHost.Abstractions;

/// <summary>The rows of a frame that a fit uses. Safe to share between threads.</summary>
public sealed class Sample : Histories
{
    private readonly int[] rows;
    private readonly ConcurrentDictionary<Lag, double[]> gathered = new();

    /// <summary>Chooses rows of a frame, in ascending order. The array is kept, not copied.</summary>
    public Sample(Frame data, int[] rows)
    {
        Data = data;
        this.rows = rows;
    }

    /// <summary>The frame that the rows belong to.</summary>
    public Frame Data { get; }

    /// <summary>The rows' positions in the frame, ascending.</summary>
    public ReadOnlySpan<int> Rows => rows;

    /// <inheritdoc/>
    public override int Count => rows.Length;

    /// <summary>
    /// One column at one lag, with NaN where it was not observed. Not copied when the rows have no gap.
    /// </summary>
    public override ReadOnlyMemory<double> this[Lag lag] => At(Data.AcrossGap(lag));

    /// <summary>The rows at which every target, and everything the terms refer to, was observed.</summary>
    public static Sample Complete(Frame data, IEnumerable<Term> terms)
    {
        bool[] unusable = new bool[data.Length];
        void Read(Lag lag)
        {
            int reach = Math.Min(lag.Steps, data.Length);
            unusable.AsSpan(0, reach).Fill(true);
            ReadOnlySpan<double> column = data[lag.Column].Span[..^reach];
            for (int row = 0; row < column.Length; row++)
            {
                unusable[row + reach] |= double.IsNaN(column[row]);
            }
        }

        // Plain loops: LINQ over a struct takes longer to compile than a small fit takes to run.
        for (int target = 0; target < data.TargetCount; target++)
        {
            Read(new Lag(target, 0));
        }

        foreach (Term term in terms)
        {
            foreach (Lag lag in term.Lags)
            {
                Read(data.AcrossGap(lag));
            }
        }

        int[] rows = new int[unusable.AsSpan().Count(false)];
        for (int row = 0, next = 0; next < rows.Length; row++)
        {
            rows[next] = row;
            next += unusable[row] ? 0 : 1;
        }

        return new Sample(data, rows);
    }

    /// <summary>This sample, provided that holes in the data have left it enough rows.</summary>
    /// <exception cref="ModelException">It has fewer than <paramref name="count"/>.</exception>
    public Sample Require(int count) => Count >= count
        ? this
        : throw new ModelException($"only {Count} of {Data.Length} rows have every lag observed; {count} are needed");

    /// <inheritdoc/>
    public override long TimeOf(int history) => Data.Start + rows[history];

    /// <summary>The values of one target.</summary>
    public ReadOnlyMemory<double> Response(int target) => this[new Lag(target, 0)];

    /// <summary>The values of a term, all finite.</summary>
    /// <exception cref="ModelException">The term is not finite at some row, such as the log of 0.</exception>
    public ReadOnlyMemory<double> Column(Term term)
    {
        ReadOnlyMemory<double> column = term.Evaluate(this);
        ReadOnlySpan<double> values = column.Span;
        for (int i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]))
            {
                throw new ModelException(FormattableString.Invariant(
                    $"term {term.Name} is {values[i]} at time {Data.TimeLabel(TimeOf(i))}; a term must be finite"));
            }
        }

        return column;
    }

    private ReadOnlyMemory<double> At(Lag lag) => Count > 0 && rows[^1] - rows[0] == Count - 1 && rows[0] >= lag.Steps
        ? Data[lag.Column].Slice(rows[0] - lag.Steps, Count)
        : gathered.GetOrAdd(lag, Gather);

    private double[] Gather(Lag lag)
    {
        ReadOnlySpan<double> column = Data[lag.Column].Span;
        double[] values = new double[Count];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = rows[i] >= lag.Steps ? column[rows[i] - lag.Steps] : double.NaN;
        }

        return values;
    }
}
