using MathNet.Numerics.Distributions;

namespace ModelHost.Evaluation;

/// <summary>
/// What <see cref="ConformalIntervals"/> found of a model or pool. Its paths keep their median and their order at each
/// step, and are moved to where the held-out errors put their quantiles.
/// </summary>
/// <param name="Model">The name of the model or pool.</param>
/// <param name="Targets">One for each target.</param>
internal sealed record Calibration(string Model, IReadOnlyList<TargetCalibration> Targets)
{
    /// <summary>The last step that has errors of its own. Later steps use them too.</summary>
    public int Horizon() => Targets[0].Steps.Count;

    public void Apply(SamplePaths paths)
    {
        foreach ((int target, TargetCalibration own) in Targets.Index())
        {
            for (int step = 1; step <= paths.Horizon; step++)
            {
                own.Apply(paths[target, step].Span, own.Steps[Math.Min(step, own.Steps.Count) - 1]);
            }
        }
    }
}

/// <param name="Low">0 if the data are never negative.</param>
/// <param name="High">1 if they are shares.</param>
/// <param name="Steps">The errors at each step.</param>
internal sealed record TargetCalibration(double? Low, double? High, IReadOnlyList<StepErrors> Steps)
{
    public void Apply(Span<double> values, StepErrors errors)
    {
        int[] order = SortOrder.Of(values);
        double[] sorted = values.ToArray();
        SortOrder.Sort(sorted);
        var spread = PathSpread.Of(new Prediction(sorted));

        // Paths that keep to the data's bounds, or to whole numbers, go on doing so.
        double low = sorted[0] >= Low ? Low.Value : double.NegativeInfinity;
        double high = sorted[^1] <= High ? High.Value : double.PositiveInfinity;
        bool areWhole = Array.TrueForAll(sorted, double.IsInteger);
        for (int rank = 0; rank < order.Length; rank++)
        {
            double side = (2 * rank + 1.0) / order.Length - 1;
            double distance = errors.Quantile(Math.Abs(side)) * Math.Max(spread.On(side), errors.LeastSpread);
            double value = Math.Clamp(spread.Median + Math.Sign(side) * distance, low, high);
            values[order[rank]] = areWhole ? Math.Round(value) : value;
        }
    }
}

/// <param name="LeastSpread">The least that a spread counts as, so that none is 0.</param>
/// <param name="Sizes">Each held-out error's size over the spread of the paths on its side, ascending.</param>
internal sealed record StepErrors(double LeastSpread, IReadOnlyList<double> Sizes)
{
    /// <summary>
    /// A new error is below the k-th of n with probability k / (n + 1). Beyond the largest, the tail is a normal one.
    /// </summary>
    public double Quantile(double level)
    {
        static double Reach(double level) => Normal.InvCDF(0, 1, (1 + level) / 2);
        double rank = level * (Sizes.Count + 1);
        int below = (int)rank;
        return below < Sizes.Count
            ? double.Lerp(below == 0 ? 0 : Sizes[below - 1], Sizes[below], rank - below)
            : Sizes[^1] * Reach(level) / Reach(Sizes.Count / (Sizes.Count + 1.0));
    }
}

/// <summary>The median of some paths, and how far they lie below it and above it on average.</summary>
internal readonly record struct PathSpread(double Median, double Below, double Above)
{
    public static PathSpread Of(Prediction forecast)
    {
        (double below, double above) = (0, 0);
        foreach (double value in forecast.Paths)
        {
            below += Math.Max(0, forecast.Median - value);
            above += Math.Max(0, value - forecast.Median);
        }

        return new(forecast.Median, below / forecast.Paths.Length, above / forecast.Paths.Length);
    }

    /// <summary>The spread on the side that a number's sign gives.</summary>
    public double On(double side) => side < 0 ? Below : Above;
}
