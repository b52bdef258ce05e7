namespace ModelHost.Numerics;

internal static class Curves
{
    /// <summary>A straight line, as a curve over the range of some values.</summary>
    public static Curve Line(ReadOnlySpan<double> x, double intercept, double slope)
    {
        (double low, double high) = Vectors.Range(x);
        return Curve.Through([low, high > low ? high : low + Math.Max(1, Math.Abs(low))], [0, 0])
            .Affine(1, intercept, slope);
    }
}
