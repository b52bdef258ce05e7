using ModelHost.Numerics;

namespace ModelHost.Transforms;

/// <summary>(y - level) / scale, where the levels repeat through the seasons; there may be just one.</summary>
internal sealed record Rescale(IReadOnlyList<double> Levels, double Scale) : SeriesMap(Name)
{
    public const string Name = "rescale";

    internal override bool IsValid => Levels.Count > 0 && Scale > 0;

    internal override int DegreesOfFreedom => Levels.Count - 1;

    public override double[] Apply(ReadOnlySpan<double> values, long start)
    {
        double[] result = new double[values.Length];
        for (int row = 0; row < values.Length; row++)
        {
            result[row] = (values[row] - Levels[Decomposition.SeasonOf(start + row, Levels.Count)]) / Scale;
        }

        return result;
    }

    public override void Invert(SamplePaths paths, int target, Frame past)
    {
        for (int step = 1; step <= paths.Horizon; step++)
        {
            double level = Levels[Decomposition.SeasonOf(past.Start + past.Length - 1 + step, Levels.Count)];
            foreach (ref double value in paths[target, step].Span)
            {
                value = level + Scale * value;
            }
        }
    }

    public override double? Undo(double value) => Levels is [double level] ? level + Scale * value : null;
}
