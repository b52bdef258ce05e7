namespace ModelHost.Numerics;

/// <summary>Wraps any basis round a cycle, by constraints on its coefficients.</summary>
internal static class Seam
{
    // A broken line has no second derivative but for rounding.
    private const double Rounding = 1e-6;

    /// <summary>
    /// For the value, the slope and the second derivative, how far each function's differs between the two ends of the
    /// basis. A cyclic curve has coefficients that are orthogonal to all three.
    /// </summary>
    public static double[][] Constraints(PenalizedBasis basis)
    {
        double[][] jumps = [new double[basis.Size], new double[basis.Size], new double[basis.Size]];
        double[] unit = new double[basis.Size];
        for (int i = 0; i < unit.Length; i++)
        {
            unit[i] = 1;
            Curve curve = basis.ToCurve(unit);
            unit[i] = 0;

            ReadOnlySpan<double> first = curve.Coefficients.Span[..4], last = curve.Coefficients.Span[^4..];
            double period = curve.High - curve.Low, lastLength = curve.High - curve.Knots.Span[^2];
            jumps[0][i] = curve.Evaluate(curve.High) - first[0];
            jumps[1][i] = (curve.Slope(curve.High) - first[1]) * period;
            jumps[2][i] = (last[2] + 3 * lastLength * last[3] - first[2]) * period * period;
        }

        double least = Rounding * Rounding * Vectors.SumOfSquares(jumps[1]);
        return Array.FindAll(jumps, jump => Vectors.SumOfSquares(jump) > least);
    }
}
