using System.Buffers;
using ModelHost.Numerics;

namespace ModelHost.Smoothers.SuperSmoother;

/// <summary>What running lines of every span share: x, the weights and the ties.</summary>
internal sealed class Abscissae
{
    // The work on x comes to 14 columns. Beyond this many points they leave the cache, and are as quickly made again.
    public const int MostKeptPoints = 20_000;

    private readonly ReadOnlyMemory<double> x;
    private readonly bool isWeighted;

    // The reciprocal of the weight of each run of ties.
    private readonly double[] perRunWeight;
    private readonly double[]? kept;

    public Abscissae(ReadOnlyMemory<double> x, ReadOnlyMemory<double> weights)
    {
        this.x = x;
        Weights = weights;
        isWeighted = weights.Span.ContainsAnyExcept(1);
        Ties = FindTies(x.Span);
        perRunWeight = Array.ConvertAll(Ties, run => 1 / Vectors.Sum(weights.Span[run]));
        if (IsKept)
        {
            kept = new double[XColumns.Length(Count, isWeighted)];
            Fill(new XColumns(kept, Count, isWeighted, isBorrowed: false));
        }
    }

    public int Count => x.Length;

    /// <summary>Whether the work on x is kept from one smooth to the next.</summary>
    public bool IsKept => Count <= MostKeptPoints;

    public ReadOnlyMemory<double> Weights { get; }

    /// <summary>The runs of two or more equal x.</summary>
    public Range[] Ties { get; }

    /// <summary>The columns that depend on x alone, for the length of one smooth.</summary>
    public XColumns Borrow() => kept is not null
        ? new XColumns(kept, Count, isWeighted, isBorrowed: false)
        : Fill(new(ArrayPool<double>.Shared.Rent(XColumns.Length(Count, isWeighted)), Count, isWeighted, true));

    /// <summary>Replaces the values at each tied x by their weighted mean.</summary>
    public void PoolTies(Span<double> values)
    {
        ReadOnlySpan<double> weights = Weights.Span;
        for (int run = 0; run < Ties.Length; run++)
        {
            Span<double> tied = values[Ties[run].Start.Value..Ties[run].End.Value];
            ReadOnlySpan<double> parts = weights.Slice(Ties[run].Start.Value, tied.Length);
            double sum = 0;
            for (int i = 0; i < tied.Length; i++)
            {
                sum += parts[i] * tied[i];
            }

            double mean = sum * perRunWeight[run];
            for (int i = 0; i < tied.Length; i++)
            {
                tied[i] = mean;
            }
        }
    }

    private XColumns Fill(XColumns axis)
    {
        axis.Fill(x.Span, x.Span[Count / 2], Spread(x.Span), Weights.Span);
        return axis;
    }

    // The interquartile range, widened until it is not zero.
    private static double Spread(ReadOnlySpan<double> x)
    {
        int low = Math.Max(0, x.Length / 4 - 1), high = Math.Max(0, 3 * (x.Length / 4) - 1);
        while (x[high] == x[low] && high - low < x.Length - 1)
        {
            low = Math.Max(low - 1, 0);
            high = Math.Min(high + 1, x.Length - 1);
        }

        return x[high] - x[low];
    }

    private static Range[] FindTies(ReadOnlySpan<double> x)
    {
        List<Range> runs = [];
        for (int i = 1; i < x.Length; i++)
        {
            if (x[i] == x[i - 1])
            {
                int start = i - 1;
                while (i < x.Length && x[i] == x[i - 1])
                {
                    i++;
                }

                runs.Add(start..i);
            }
        }

        return [.. runs];
    }
}
