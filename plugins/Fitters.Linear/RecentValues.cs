using MathNet.Numerics.Distributions;
using ModelHost.Numerics;

namespace ModelHost.Fitters.Linear;

/// <summary>Predicts by the latest values that were observed, so many at most.</summary>
internal sealed record RecentValues(int Window) : IFilteringPredictor
{
    public void Predict(Histories histories, int target, Span<double> means)
    {
        if (histories is not Sample sample)
        {
            throw new InvalidOperationException("A filter must absorb the past before it forecasts.");
        }

        for (int i = 0; i < means.Length; i++)
        {
            means[i] = Vectors.Mean(Latest(sample.Data[target].Span[..sample.Rows[i]]));
        }
    }

    public IPredictor Filter(Frame past) => new SortedValues(
    [
        .. Enumerable.Range(0, past.TargetCount).Select(target => Latest(past[target].Span) is [_, ..] values
            ? values.Order().ToArray()
            : throw new MissingValueException(past.Names[target], past.TimeLabel(past.Start + past.Length - 1))),
    ]);

    private double[] Latest(ReadOnlySpan<double> values)
    {
        List<double> latest = [];
        for (int row = values.Length - 1; row >= 0 && latest.Count < Window; row--)
        {
            if (!double.IsNaN(values[row]))
            {
                latest.Add(values[row]);
            }
        }

        return [.. latest];
    }

    // A standard normal shock picks the value at its own level.
    private sealed class SortedValues(double[][] sorted) : INoisePredictor
    {
        public void Predict(Histories histories, int target, Span<double> means) =>
            means.Fill(Vectors.Centre(sorted[target]));

        public void Respond(Histories histories, int target, ReadOnlySpan<double> shocks, Span<double> values)
        {
            double[] own = sorted[target];
            for (int path = 0; path < values.Length; path++)
            {
                values[path] = own[Math.Min((int)(Normal.CDF(0, 1, shocks[path]) * own.Length), own.Length - 1)];
            }
        }
    }
}
