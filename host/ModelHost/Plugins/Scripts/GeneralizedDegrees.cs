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
    private const int LinearProbes = 2, OtherProbes = 6;

    // A fit that interpolates has no residuals to size the probes by, so they are at least this share of y's spread.
    private const double LeastStep = 0.1;

    // A column with less than this share of its length outside the earlier ones is collinear with them.
    private const double Collinear = 1e-7;

    public static double Of(double[][] x, double[] y, double[] fitted, Func<double[], double[]> refit, RandomSource random)
    {
        int n = y.Length;
        double noise = TensorPrimitives.Distance<double>(y, fitted) / Math.Sqrt(n);
        double step = Math.Max(noise, LeastStep * TensorPrimitives.StdDev<double>(y)) is > 0 and var size ? size : 1;
        List<double[]> basis = OrthonormalBasis([[.. y.Select(_ => 1.0)], .. x]);

        // The share of the probes in one subspace that the fit follows.
        double Followed(int probes, bool isLinear)
        {
            double followed = 0, total = 0;
            for (int probe = 0; probe < probes; probe++)
            {
                double[] signs = [.. y.Select(_ => random.NextIndex(2) == 0 ? -step : step)];
                double[] outside = Orthogonalize(signs, basis);
                double[] change = isLinear ? [.. signs.Zip(outside, (all, rest) => all - rest)] : outside;
                double[] moved = refit([.. y.Zip(change, (value, shift) => value + shift)]);
                followed += change.Select((shift, row) => shift * (moved[row] - fitted[row])).Sum();
                total += TensorPrimitives.SumOfSquares<double>(change);
            }

            return total > 0 ? followed / total : 0;
        }

        double linear = basis.Count * Followed(LinearProbes, isLinear: true);
        return Math.Clamp(linear + (n - basis.Count) * Followed(OtherProbes, isLinear: false), 1, n);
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
