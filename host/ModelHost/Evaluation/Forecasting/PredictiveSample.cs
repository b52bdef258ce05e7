using System.Collections.ObjectModel;
using ModelHost.Studies;

namespace ModelHost.Evaluation;

/// <summary>The predictive distribution of one target at one step, as a sorted sample.</summary>
internal readonly ref struct PredictiveSample(
    ReadOnlySpan<double> sorted, bool hasNoise = true, bool isDiscrete = false)
{
    private readonly ReadOnlySpan<double> sorted = sorted;

    public Prediction Prediction { get; } = isDiscrete ? Prediction.Discrete(sorted) : new(sorted, hasNoise);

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
