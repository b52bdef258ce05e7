using System.ComponentModel;
using System.Text.Json.Serialization;
using ModelHost.Numerics;

namespace ModelHost.Variances;

public sealed record SmoothVarianceOptions : PluginOptions
{
    [Description("What the scale is a curve of. Default: the target's first lag.")]
    public Term? By { get; init; }
}

/// <summary>
/// The mean size of an error is exp f(x). Fisher scoring fits f with the model's smoother, as in a gamma regression
/// with a log link. Sizes are used and not squares, since a few large errors would rule a smooth of squares.
/// </summary>
[Variance("smooth", "The scale is a smooth curve of one term, by the model's smoother.")]
public sealed class SmoothVariance(SmoothVarianceOptions options) : IVariance
{
    // A curve cannot be told from a constant with fewer sizes.
    private const int FewestRows = 20;

    // The smoothness is chosen again for this many rounds, and then stays so that they can end.
    private const int TuningRounds = 4;
    private const int MaxRounds = 25;

    // The rounds end when the scale moves by under 1% in root mean square.
    private const double Tolerance = 1e-4;

    // An error this many times its expected size counts as no more, or one would tear a spike in the curve.
    private const double GreatestRatio = 10;

    // No scale falls below this share of the mean size, or errors that are all 0 would send f down for ever.
    private const double LeastShare = 0.01;

    public FittedVariance Fit(Residuals residuals, int target, FitContext context)
    {
        Sample sample = residuals.Sample;
        Term by = options.By ?? Term.Of(sample.Data.Names[target], new Lag(target, 1));
        double[] argument = by.Evaluate(sample).ToArray(), errors = residuals.Values[target].ToArray();
        int[] known = [.. Enumerable.Range(0, sample.Count).Where(row => double.IsFinite(argument[row]))];
        double[] x = [.. known.Select(row => argument[row])], sizes = [.. known.Select(row => Math.Abs(errors[row]))];
        if (known.Length < FewestRows || Vectors.Sum(sizes) == 0 || Vectors.CentredSumOfSquares(x) == 0)
        {
            throw new ModelException(
                known.Length < FewestRows
                    ? $"a smooth variance needs {FewestRows} rows with {by}, and the fit has {known.Length}"
                : Vectors.Sum(sizes) == 0 ? "the fit is exact, which leaves no variance to model. Remove `variance`"
                : $"{by} is constant, so the variance cannot be a curve of it. Give another `by`");
        }

        (AdditiveFit fit, bool converged) = Score(x, sizes, context);
        double floor = Math.Log(LeastShare * Vectors.Mean(sizes));
        var size = new SmoothScale(by, fit.Curve(0).Affine(1, fit.Intercept, 0), floor, Factor: 1);
        double meanSquare = x.Zip(sizes, (at, error) => Math.Pow(error / size.At(at), 2)).Average();
        SmoothScale scale = size with { Factor = Math.Sqrt(meanSquare) };

        double overall = Math.Sqrt(Vectors.SumOfSquares(errors) / errors.Length);
        double[] scales = Array.ConvertAll(argument, at => double.IsFinite(at) ? scale.At(at) : overall);
        return new FittedVariance(scale, scales, () => Describe(scale, fit, converged));
    }

    public IScalePredictor Load(SavedPredictor saved) => saved.Read<SmoothScale>();

    private static (AdditiveFit Fit, bool Converged) Score(double[] x, double[] sizes, FitContext context)
    {
        // The start is a smooth of log sizes, which are kept off 0 by a tenth of their mean.
        double mean = Vectors.Mean(sizes), floor = Math.Log(LeastShare * mean);
        double[] working = Array.ConvertAll(sizes, size => Math.Log(size + mean / 10));
        AdditiveFit empty = AdditiveFit.Empty([Block.Smooth(x)], [working], intercept: true, context)[0];
        AdditiveFit fit = empty.Complete([0]);
        double[] logSizes = Fitted(fit, floor);
        for (int round = 0; round < MaxRounds; round++)
        {
            working = [.. logSizes.Zip(sizes, (f, size) => f + Math.Min(size * Math.Exp(-f), GreatestRatio) - 1)];
            fit = round < TuningRounds ? empty.For(working).Complete([0]) : fit.For(working);
            double[] change = logSizes;
            logSizes = Fitted(fit, floor);
            Vectors.AddScaled(change, -1, logSizes);
            if (Vectors.SumOfSquares(change) <= Tolerance * change.Length)
            {
                return (fit, true);
            }
        }

        return (fit, false);
    }

    private static double[] Fitted(AdditiveFit fit, double floor) =>
        [.. fit.Response.ToArray().Zip(fit.Residuals(), (response, residual) => Math.Max(floor, response - residual))];

    private static Equation Describe(SmoothScale scale, AdditiveFit fit, bool converged)
    {
        Curve centred = fit.Curve(0);
        double[] x = CurveEstimate.Grid(centred.Low, centred.High), estimates = Array.ConvertAll(x, scale.At);
        double levelError = fit.Covariance().InterceptError;
        double[] logErrors = fit.Bands().StandardErrors(0, x, Array.ConvertAll(x, centred.Evaluate));
        return new Equation
        {
            DegreesOfFreedom = fit.DegreesOfFreedomOf(0),
            Converged = converged,
            Curves =
            [
                new CurveEstimate(CurveKind.Scale, "(scale)", scale.By.Name, x, estimates)
                {
                    StandardErrors = [.. estimates.Zip(logErrors, (s, error) => s * double.Hypot(error, levelError))],
                },
            ],
        };
    }
}

/// <summary>A scale that is a curve of one term, and keeps the value of its end beyond the data.</summary>
/// <param name="By">The term.</param>
/// <param name="LogSize">The log of the mean size of an error.</param>
/// <param name="Floor">The least value of that.</param>
/// <param name="Factor">A standard deviation over a mean size.</param>
internal sealed record SmoothScale(Term By, Curve LogSize, double Floor, double Factor) : IScalePredictor, IScaleFilter
{
    [JsonIgnore]
    public int Memory => 0;

    public double At(double x) =>
        Factor * Math.Exp(Math.Max(Floor, LogSize.Evaluate(Math.Clamp(x, LogSize.Low, LogSize.High))));

    public IScaleFilter Start(ReadOnlySpan<double> errors, int count) => this;

    public void Predict(Histories histories, Span<double> scales)
    {
        ReadOnlySpan<double> x = By.Evaluate(histories).Span;
        for (int path = 0; path < scales.Length; path++)
        {
            scales[path] = double.IsNaN(x[path]) ? double.NaN : At(x[path]);
        }
    }

    public void Update(ReadOnlySpan<double> errors)
    {
    }
}
