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
        foreach (int row in Thinning.Positions(x.Length, Most, new RandomSource(0)))
        {
            if (indicator.IsEmpty || indicator[row] != 0)
            {
                arguments.Add(x[row]);
                partials.Add(curve.Evaluate(x[row]) + residuals[row]);
            }
        }

        return estimate with { Arguments = arguments.ToArray(), PartialResiduals = partials.ToArray() };
    }
}
