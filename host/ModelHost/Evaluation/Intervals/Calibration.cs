using System.Text.Json.Serialization;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace ModelHost.Evaluation;

/// <summary>
/// What <see cref="ConformalIntervals"/> or <see cref="WideIntervals"/> found of a model or pool. Its paths keep their
/// median at each step, and their spread about it follows the held-out errors.
/// </summary>
/// <param name="Model">The name of the model or pool.</param>
/// <param name="Targets">One for each target.</param>
internal sealed record Calibration(string Model, IReadOnlyList<TargetCalibration> Targets)
{
    /// <summary>The last step that has errors of its own, if any has. Later steps use them too.</summary>
    public int? Horizon() => Targets[0].Steps.Count > 0 ? Targets[0].Steps.Count : null;

    public void Apply(SamplePaths paths)
    {
        foreach ((int target, TargetCalibration own) in Targets.Index())
        {
            double[]? factors = own.Scale?.Factors(paths.Count);
            for (int step = 1; step <= paths.Horizon; step++)
            {
                if (factors is not null)
                {
                    own.Stretch(paths[target, step].Span, factors);
                }
                else if (own.Steps.Count > 0)
                {
                    own.Place(paths[target, step].Span, own.Steps[Math.Min(step, own.Steps.Count) - 1]);
                }
            }
        }
    }
}

/// <param name="Low">0 if the data are never negative.</param>
/// <param name="High">1 if they are shares.</param>
/// <param name="Steps">The errors at each step, for conformal intervals.</param>
/// <param name="Scale">Their size at all steps, for wide ones.</param>
internal sealed record TargetCalibration(
    double? Low,
    double? High,
    IReadOnlyList<StepErrors> Steps,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] HeldOutScale? Scale = null)
{
    /// <summary>One that knows only the bounds of some data.</summary>
    public static TargetCalibration Within(ReadOnlySpan<double> data)
    {
        double[] values = [.. data.ToArray().Where(double.IsFinite)];
        double? low = values.Min() >= 0 ? 0 : null;
        return new(low, low is not null && values.Max() <= 1 ? 1 : null, []);
    }

    /// <summary>Moves the paths, in their order, to the quantiles of the errors.</summary>
    public void Place(Span<double> values, StepErrors errors)
    {
        int[] order = SortOrder.Of(values);
        double[] sorted = values.ToArray();
        SortOrder.Sort(sorted);
        var spread = PathSpread.Of(new Prediction(sorted));
        Support support = SupportOf(values);
        for (int rank = 0; rank < order.Length; rank++)
        {
            double side = (2 * rank + 1.0) / order.Length - 1;
            double distance = errors.Quantile(Math.Abs(side)) * Math.Max(spread.On(side), errors.LeastSpread);
            values[order[rank]] = support.Nearest(spread.Median + Math.Sign(side) * distance);
        }
    }

    /// <summary>Multiplies each path's distance from the median.</summary>
    public void Stretch(Span<double> values, double[] factors)
    {
        double median = ArrayStatistics.MedianInplace(values.ToArray());
        Support support = SupportOf(values);
        for (int path = 0; path < values.Length; path++)
        {
            values[path] = support.Nearest(median + factors[path] * (values[path] - median));
        }
    }

    // Paths that keep to the data's bounds, or to whole numbers, go on doing so.
    private Support SupportOf(ReadOnlySpan<double> values)
    {
        (double low, double high) = (Low ?? double.NegativeInfinity, High ?? double.PositiveInfinity);
        bool areWhole = true;
        foreach (double value in values)
        {
            low = value < low ? double.NegativeInfinity : low;
            high = value > high ? double.PositiveInfinity : high;
            areWhole = areWhole && double.IsInteger(value);
        }

        return new Support(low, high, areWhole);
    }

    private readonly record struct Support(double Low, double High, bool AreWhole)
    {
        public double Nearest(double value) => Math.Clamp(AreWhole ? Math.Round(value) : value, Low, High);
    }
}

/// <param name="Ratio">The mean size of the held-out errors over that which the paths expect; null if none.</param>
/// <param name="Rows">How many rows were held out.</param>
internal sealed record HeldOutScale(double? Ratio, int Rows)
{
    /// <summary>
    /// A factor for each path. Half the paths trust the model's scale, and half the held-out one. Either is known with
    /// as many degrees of freedom as there were rows to check it on. Paths may come in mirrored pairs, so each pair
    /// has one factor. Without a ratio it is null.
    /// </summary>
    public double[]? Factors(int count) => Ratio is not double ratio ? null :
    [
        .. Enumerable.Range(0, count).Select(path =>
            (path % 4 < 2 ? 1 : ratio) * EvenNormals.ForCalibration.Scale(path / 4, Math.Max(2, Rows))),
    ];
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
