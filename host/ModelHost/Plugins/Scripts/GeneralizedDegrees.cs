using System.Numerics.Tensors;

namespace ModelHost.Plugins.Scripts;

/// <summary>
/// The degrees of freedom of any regression: the sum over the rows of how far a fitted value follows its own response
/// (Ye, 1998), measured by adding noise to the response and fitting again.
/// </summary>
/// <remarks>
/// The sum is a trace, which is split between the span of the constant and the terms, and the rest. Least squares
/// follows the first wholly and the second not at all, so its count is exact and only the excess has sampling error.
/// </remarks>
internal static class GeneralizedDegrees
{
    // Each probe costs a fit, so they stop once the standard error is this share of the count.
    private const double RelativeError = 0.1;
    private const int MostProbes = 8;

    // A fit that interpolates has no residuals to size the probes by, so they are at least this share of y's spread.
    private const double LeastStep = 0.1;

    // A column with less than this share of its length outside the earlier ones is collinear with them.
    private const double Collinear = 1e-7;

    public static double Of(
        IReadOnlyList<double[]> x, double[] y, double[] fitted, Func<double[], double[]> refit, RandomSource random)
    {
        int n = y.Length;
        double noise = TensorPrimitives.Distance<double>(y, fitted) / Math.Sqrt(n);
        double step = Math.Max(noise, LeastStep * TensorPrimitives.StdDev<double>(y)) is > 0 and var size ? size : 1;
        List<double[]> basis = OrthonormalBasis([[.. y.Select(_ => 1.0)], .. x]);
        double[] Probe() => [.. y.Select(_ => step * random.NextNormal())];

        // The share of a change in the response that the fit follows.
        double Followed(double[] change)
        {
            double[] moved = refit([.. y.Zip(change, (value, shift) => value + shift)]);
            return change.Select((shift, row) => shift * (moved[row] - fitted[row])).Sum()
                / TensorPrimitives.SumOfSquares<double>(change);
        }

        double[] probe = Probe();
        double linear = basis.Count * Followed([.. probe.Zip(Orthogonalize(probe, basis), (all, rest) => all - rest)]);

        // One probe's estimate of a trace t has a variance of at most 2t.
        List<double> excesses = [];
        bool IsPrecise(double excess) =>
            Math.Sqrt(2 * Math.Abs(excess) / excesses.Count) <= RelativeError * (linear + excess);
        do
        {
            excesses.Add((n - basis.Count) * Followed(Orthogonalize(Probe(), basis)));
        }
        while (excesses.Count < 2 || (excesses.Count < MostProbes && !IsPrecise(excesses.Average())));

        return Math.Clamp(linear + excesses.Average(), 1, n);
    }

    private static List<double[]> OrthonormalBasis(double[][] columns)
    {
        List<double[]> basis = [];
        foreach (double[] column in columns)
        {
            double[] rest = Orthogonalize(column, basis);
            double length = TensorPrimitives.Norm<double>(rest);
            if (length > Collinear * TensorPrimitives.Norm<double>(column))
            {
                basis.Add(Array.ConvertAll(rest, value => value / length));
            }
        }

        return basis;
    }

    private static double[] Orthogonalize(double[] vector, List<double[]> basis)
    {
        double[] rest = [.. vector];
        foreach (double[] unit in basis)
        {
            TensorPrimitives.MultiplyAdd<double>(unit, -TensorPrimitives.Dot<double>(unit, rest), rest, rest);
        }

        return rest;
    }
}
