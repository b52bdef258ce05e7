using MathNet.Numerics.LinearAlgebra;
using ModelHost.Numerics;

namespace ModelHost.Variances;

/// <summary>
/// Bollerslev's GARCH(1, 1), h(t) = omega + alpha e(t-1)² + beta h(t-1), by Gaussian quasi-maximum likelihood.
/// </summary>
[Variance("garch", "GARCH(1, 1): a large error raises the variance, which then decays.")]
public sealed class Garch : IVariance, IIgnoresKeys
{
    // Three parameters of a variance cannot be told apart from fewer residuals.
    private const int FewestRows = 30;

    // At a persistence of 1 the variance has no long-run mean.
    private const double GreatestPersistence = 0.999;

    // About the cube root of a double's precision, which is best for a central difference.
    private const double DifferenceStep = 1e-5;

    // The search is over the log of omega / mean e², the persistence alpha + beta, and alpha's share of that.
    private static readonly Interval[] Bounds = [new(-14, 1), new(0, GreatestPersistence), new(0, 1)];

    private static readonly double[][] Starts =
    [
        .. from persistence in new[] { 0.3, 0.8, 0.95, 0.99 }
           from share in new[] { 0.05, 0.2, 0.6 }
           select new[] { Math.Log(1 - persistence), persistence, share },
    ];

    public FittedVariance Fit(Residuals residuals, int target, FitContext context)
    {
        Sample sample = residuals.Sample;
        ReadOnlySpan<double> values = residuals.Values[target].Span;
        double meanSquare = Vectors.SumOfSquares(values) / values.Length;
        if (sample.Count < FewestRows || meanSquare == 0)
        {
            throw new ModelException(meanSquare == 0
                ? "the fit is exact, which leaves no variance to model. Remove `variance`"
                : $"garch needs {FewestRows} residuals, and the fit leaves {sample.Count}. Remove `variance`");
        }

        // Rows that were not fitted are holes, over which the variance decays.
        int first = sample.Rows[0];
        double[] errors = new double[sample.Rows[^1] - first + 1];
        Array.Fill(errors, double.NaN);
        for (int i = 0; i < sample.Count; i++)
        {
            errors[sample.Rows[i] - first] = values[i];
        }

        GarchScale At(double[] point) => new(
            meanSquare * Math.Exp(point[0]), point[1] * point[2], point[1] * (1 - point[2]), meanSquare);
        double Deviance(double[] point)
        {
            context.Workers.Cancellation.ThrowIfCancellationRequested();
            return At(point).Deviance(errors) / sample.Count;
        }

        Minimum best = Minimizer.Minimize(Deviance, Starts.MinBy(Deviance)!, Bounds, step: 0.03);
        GarchScale scale = At(best.Point);
        double[] variances = scale.Variances(errors);
        double[] scales = [.. sample.Rows.ToArray().Select(row => Math.Sqrt(variances[row - first]))];
        return new FittedVariance(scale, scales, () => Describe(scale, errors, best.Converged));
    }

    public IScalePredictor Load(SavedPredictor saved) => saved.Read<GarchScale>();

    ModelKeys IIgnoresKeys.IgnoredKeys(Specification specification) => ModelKeys.Smoother | ModelKeys.Selector;

    private static Equation Describe(GarchScale scale, double[] errors, bool converged)
    {
        double?[] standardErrors = StandardErrors(scale, errors);
        double persistence = scale.Alpha + scale.Beta;
        bool isIntegrated = persistence >= GreatestPersistence - 1e-6;
        return new Equation
        {
            DegreesOfFreedom = 2,
            Converged = converged,
            Coefficients =
            [
                Estimate("garch(omega)", scale.Omega, standardErrors[0]),
                Estimate("garch(alpha)", scale.Alpha, standardErrors[1]),
                Estimate("garch(beta)", scale.Beta, standardErrors[2]),
            ],
            Findings =
            [
                new("persistence", isIntegrated ? "at its limit" : "below 1", persistence, isIntegrated
                    ? "alpha + beta is at its limit, as when the variance drifts or shifts for good."
                    : FormattableString.Invariant(
                        $"A shock to the variance halves in {Math.Log(0.5) / Math.Log(persistence):F1} rows.")),
            ],
        };
    }

    private static Coefficient Estimate(string name, double value, double? error) =>
        new(name, value, error) { RobustError = error is null ? null : new RobustError(error.Value) };

    // The sandwich of quasi-maximum likelihood, which holds whatever the shape of the noise. There is none when alpha
    // is 0, since beta then has no meaning.
    private static double?[] StandardErrors(GarchScale scale, double[] errors)
    {
        Vector<double> Gradient(int parameter, double step) => Scores(
            scale with
            {
                Omega = scale.Omega + (parameter == 0 ? step * scale.Omega : 0),
                Alpha = scale.Alpha + (parameter == 1 ? step : 0),
                Beta = scale.Beta + (parameter == 2 ? step : 0),
            },
            errors,
            scale.Omega).ColumnSums();

        Matrix<double> hessian = Matrix<double>.Build.DenseOfColumnVectors(Enumerable.Range(0, 3)
            .Select(j => (Gradient(j, DifferenceStep) - Gradient(j, -DifferenceStep)) / (2 * DifferenceStep)));
        Matrix<double> influence = Scores(scale, errors, scale.Omega) * hessian.Inverse();
        Vector<double> norms = influence.ColumnNorms(2);
        return scale.Alpha > 0 && norms.ForAll(norm => norm is > 0 and < double.MaxValue)
            ? [scale.Omega * norms[0], norms[1], norms[2]]
            : [null, null, null];
    }

    // The derivative of each row's deviance. Omega is measured in a unit of its own size, so that all three compare.
    private static Matrix<double> Scores(GarchScale scale, double[] errors, double unit)
    {
        Matrix<double> scores = Matrix<double>.Build.Dense(errors.Length, 3);
        double[] variances = scale.Variances(errors), slopes = [unit, scale.Initial, scale.Initial];
        for (int t = 0; t < errors.Length; t++)
        {
            bool isKnown = !double.IsNaN(errors[t]);
            double square = isKnown ? errors[t] * errors[t] : variances[t];
            ReadOnlySpan<double> direct = [unit, square, variances[t]];
            for (int j = 0; j < slopes.Length; j++)
            {
                scores[t, j] = (1 - square / variances[t]) * slopes[j] / variances[t];
                slopes[j] = direct[j] + (scale.Beta + (isKnown ? 0 : scale.Alpha)) * slopes[j];
            }
        }

        return scores;
    }
}
