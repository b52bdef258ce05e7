using ModelHost.Numerics;

namespace ModelHost.Transforms;

/// <summary>y over a factor that repeats through the seasons.</summary>
internal sealed record SeasonalRatio(IReadOnlyList<double> Factors) : SeriesMap(Name)
{
    public const string Name = "seasonal-ratio";

    internal override bool IsValid => Factors.Count > 0 && Factors.All(factor => factor > 0);

    internal override int DegreesOfFreedom => Factors.Count - 1;

    public override double[] Apply(ReadOnlySpan<double> values, long start)
    {
        double[] result = new double[values.Length];
        for (int row = 0; row < values.Length; row++)
        {
            result[row] = values[row] / Factors[Decomposition.SeasonOf(start + row, Factors.Count)];
        }

        return result;
    }

    public override void Invert(SamplePaths paths, int target, Frame past)
    {
        for (int step = 1; step <= paths.Horizon; step++)
        {
            double factor = Factors[Decomposition.SeasonOf(past.Start + past.Length - 1 + step, Factors.Count)];
            foreach (ref double value in paths[target, step].Span)
            {
                value *= factor;
            }
        }
    }
}
