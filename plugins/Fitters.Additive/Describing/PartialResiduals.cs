namespace ModelHost.Fitters.Additive.Describing;

internal static class PartialResiduals
{
    // More than any plot shows would cost a column of memory per term.
    private const int Most = 5000;

    /// <summary>Gives an estimate its curve plus the residual, at all rows or a sample of them.</summary>
    /// <param name="estimate">The curve on its grid.</param>
    /// <param name="curve">The curve.</param>
    /// <param name="x">Its argument at each row.</param>
    /// <param name="indicator">For the curve of a category, 1 at its rows; otherwise empty.</param>
    /// <param name="residuals">The residual at each row.</param>
    public static CurveEstimate Add(
        CurveEstimate estimate, Curve curve, ReadOnlySpan<double> x, ReadOnlySpan<double> indicator, double[] residuals)
    {
        List<double> arguments = [], partials = [];
        int[] extremes = x.Length > Most ? Extremes(curve, x, indicator, residuals) : [];
        foreach (int row in Thinning.Positions(x.Length, Most, new RandomSource(0)).Union(extremes))
        {
            if (indicator.IsEmpty || indicator[row] != 0)
            {
                arguments.Add(x[row]);
                partials.Add(curve.Evaluate(x[row]) + residuals[row]);
            }
        }

        return estimate with { Arguments = arguments.ToArray(), PartialResiduals = partials.ToArray() };
    }

    /// <summary>The rows with the lowest and highest residual in each part of the range, however rare.</summary>
    private static int[] Extremes(
        Curve curve, ReadOnlySpan<double> x, ReadOnlySpan<double> indicator, double[] residuals)
    {
        const int Parts = 16;
        int?[] lowest = new int?[Parts], highest = new int?[Parts];
        double scale = Parts / (curve.High - curve.Low);
        for (int row = 0; row < x.Length; row++)
        {
            if (indicator.IsEmpty || indicator[row] != 0)
            {
                int part = Math.Clamp((int)(scale * (x[row] - curve.Low)), 0, Parts - 1);
                lowest[part] = lowest[part] is int low && residuals[low] <= residuals[row] ? low : row;
                highest[part] = highest[part] is int high && residuals[high] >= residuals[row] ? high : row;
            }
        }

        return [.. lowest.Concat(highest).OfType<int>()];
    }
}
