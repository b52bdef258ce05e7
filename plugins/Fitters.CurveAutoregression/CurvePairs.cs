using ModelHost.Numerics;

namespace ModelHost.Fitters.CurveAutoregression;

/// <summary>The data of a curve autoregression: one row per curve that has a successor.</summary>
/// <param name="Regressors">Each curve's <see cref="PrincipalComponents.Regressors"/>.</param>
/// <param name="Successors">The curve that followed it.</param>
internal sealed record CurvePairs(double[][] Regressors, double[][] Successors)
{
    // Every pair keeps this weight, so that a curve unlike any before it gets the smooth method's forecast.
    private const double LeastWeight = 1e-3;

    /// <summary>The least-squares map with equal weights.</summary>
    public CurveMap Regress() => Regress(_ => 1);

    /// <summary>The map with Gaussian weights about one curve, which itself would have weight 1.</summary>
    public CurveMap RegressNear(double[] centre, double bandwidth) => Regress(regressors =>
    {
        double distance = 0;
        for (int k = 0; k < centre.Length; k++)
        {
            distance += (regressors[k] - centre[k]) * (regressors[k] - centre[k]);
        }

        return double.Lerp(LeastWeight, 1, Math.Exp(-distance / (2 * bandwidth * bandwidth)));
    });

    private CurveMap Regress(Func<double[], double> weightOf)
    {
        int size = Regressors[0].Length, period = Successors[0].Length;
        double[] products = new double[size * size];
        double[] moments = new double[size * period];
        for (int pair = 0; pair < Regressors.Length; pair++)
        {
            double[] regressors = Regressors[pair];
            double weight = weightOf(regressors);
            for (int k = 0; k < size; k++)
            {
                Vectors.AddScaled(products.AsSpan(k * size, k + 1), weight * regressors[k], regressors);
                Vectors.AddScaled(moments.AsSpan(k * period, period), weight * regressors[k], Successors[pair]);
            }
        }

        return new CurveMap(Cholesky.Of(products, size), moments);
    }
}

/// <summary>A fitted regression of the next curve on the scores of the latest.</summary>
/// <param name="factor">Of the regressors' weighted cross-products.</param>
/// <param name="moments">Per regressor, its weighted products with the successors.</param>
internal sealed class CurveMap(Cholesky factor, double[] moments)
{
    /// <summary>The next curve, and the leverage that a pair of weight 1 has at these regressors.</summary>
    public (double[] Curve, double Leverage) At(double[] regressors)
    {
        double[] solved = [.. regressors];
        factor.Solve(solved);
        double[] curve = new double[moments.Length / solved.Length];
        for (int k = 0; k < solved.Length; k++)
        {
            Vectors.AddScaled(curve, solved[k], moments.AsSpan(k * curve.Length));
        }

        return (curve, Vectors.Dot(regressors, solved));
    }
}
