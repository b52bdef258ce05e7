using System.Collections.ObjectModel;
using System.Numerics;
using System.Runtime.InteropServices;
using ModelHost.Studies;

namespace ModelHost.Evaluation;

/// <summary>The predictive distribution of one target at one step, as a sorted sample.</summary>
internal readonly ref struct PredictiveSample(ReadOnlySpan<double> sorted, bool hasNoise = true)
{
    private readonly ReadOnlySpan<double> sorted = sorted;

    public Prediction Prediction { get; } = new(sorted, hasNoise);

    private ReadOnlySpan<Vector<double>> Blocks => MemoryMarshal.Cast<double, Vector<double>>(sorted);

    public ForecastSummary Summarize() =>
        new(Prediction.Mean, Prediction.Median, Prediction.Central(80), Prediction.Central(95));

    /// <summary>The study's further figures, by their columns.</summary>
    public IReadOnlyDictionary<string, double?> Figures(ForecastFigures wanted)
    {
        if (wanted is { Levels.Count: 0, Above.Count: 0 })
        {
            return ReadOnlyDictionary<string, double?>.Empty;
        }

        OrderedDictionary<string, double?> figures = [];
        foreach (double level in wanted.Levels)
        {
            Interval? interval = Prediction.Central(level);
            figures[ForecastFigures.Column("lo", level)] = interval?.From;
            figures[ForecastFigures.Column("hi", level)] = interval?.To;
        }

        foreach (double value in wanted.Above)
        {
            figures[ForecastFigures.Column("above", value)] = Prediction.HasSpread ? ShareAbove(value) : null;
        }

        return figures;
    }

    /// <summary>The continuous ranked probability score, E|X - y| - E|X - X'| / 2, in one pass.</summary>
    public double Crps(double actual)
    {
        Vector<double> sums = Vector<double>.Zero, ranks = Vector.CreateSequence(0.5, 1), count = new(sorted.Length);
        foreach (Vector<double> block in Blocks)
        {
            Vector<double> errors = block - new Vector<double>(actual);
            sums += errors * ((Vector.GreaterThan<double>(errors, Vector<double>.Zero) & count) - ranks);
            ranks += new Vector<double>(Vector<double>.Count);
        }

        double sum = Vector.Sum(sums);
        for (int i = Blocks.Length * Vector<double>.Count; i < sorted.Length; i++)
        {
            sum += (sorted[i] - actual) * ((actual < sorted[i] ? sorted.Length : 0) - i - 0.5);
        }

        return 2 * sum / sorted.Length / sorted.Length;
    }

    private double ShareAbove(double bound)
    {
        int count = 0;
        while (count < sorted.Length && sorted[^(count + 1)] > bound)
        {
            count++;
        }

        return (double)count / sorted.Length;
    }
}
