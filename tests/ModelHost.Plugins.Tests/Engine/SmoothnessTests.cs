using ModelHost.Fitters.Additive;
using ModelHost.Numerics;
using ModelHost.Selectors;
using ModelHost.Smoothers.Kernel;
using ModelHost.Smoothers.PSpline;
using static ModelHost.Plugins.Tests.Engine.Models;

namespace ModelHost.Plugins.Tests.Engine;

public class SmoothnessTests
{
    private static readonly double[] X = [.. Enumerable.Range(1, 120).Select(i => i * 37 % 121 / 20.0)];
    private static readonly double[] Y = [.. X.Select((x, i) => Math.Sin(1.5 * x) + 0.5 * Math.Sin((i + 1) * (i + 1)))];
    private static readonly Design Sine = Bench.Design(Bench.Frame(1, ("y", Y), ("x", X)), 0, "x");

    // R 4.2, mgcv: gam(y ~ s(x, bs = "bs", k = 14, m = c(3, 2)), method = "REML") with knots at the same quantiles.
    [Fact]
    public void The_default_spline_is_mgcvs_reml_fit()
    {
        FittedModel model = Fit("backfitting", "pspline", Sine);

        Assert.Equal(9.479, model.Describe()[0].DegreesOfFreedom, 0.05);
        AssertClose([0.310473, -0.866469, 0.865460], model.Fitted()[..3], 2e-3);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(5)]
    public void The_curvature_penalty_is_the_integral_of_the_squared_second_derivative(int degree)
    {
        PenalizedBasis basis = new PSplineSmoother(new() { Penalty = SplinePenalty.Curvature, Degree = degree })
            .CreateBasis(X);
        double[] b = Draw(basis.Size, 1, (_, random) => random.NextNormal());
        double Spline(double x)
        {
            (int[] first, double[] band) = (new int[1], new double[basis.Width]);
            basis.Evaluate([x], first, band);
            return band.Select((value, k) => value * b[first[0] + k]).Sum();
        }

        const double H = 1e-4;
        double spacing = (X.Max() - X.Min()) / 11;
        double integral = Enumerable.Range(1, 59_498)
            .Select(i => X.Min() + i * H)
            .Sum(x => Math.Pow((Spline(x - H) - 2 * Spline(x) + Spline(x + H)) / (H * H), 2) * H);
        double penalty = basis.Penalty.ToArray().Select((p, at) => p * b[at / b.Length] * b[at % b.Length]).Sum();

        Assert.Equal(1, integral * Math.Pow(spacing, 3) / penalty, 0.01);
    }

    [Fact]
    public void A_named_selector_keeps_the_ridge_and_so_does_a_fixed_lambda()
    {
        double[] Residuals(PSplineOptions options, SmoothingCriterion smoothing) =>
            new Backfitting().Fit(Sine, Bench.Context(new PSplineSmoother(options), smoothing: smoothing)).Errors();
        PSplineOptions ridge = new() { Penalty = SplinePenalty.Ridge };
        SmoothingCriterion gcv = SmoothingCriterion.Of(new Gcv()), auto = SmoothingCriterion.Auto;

        Assert.Equal(Residuals(ridge, gcv), Residuals(new(), gcv));
        Assert.Equal(Residuals(ridge with { Lambda = 1 }, auto), Residuals(new() { Lambda = 1 }, auto));
        Assert.NotEqual(Residuals(ridge, auto), Residuals(new(), auto));
    }

    [Theory]
    [InlineData("lambda")]
    [InlineData("bandwidth")]
    public void The_reported_smoothness_gives_the_same_fit_when_it_is_fixed(string name)
    {
        FittedModel With(double? value) => new Backfitting().Fit(Sine, Bench.Context(
            name == "lambda"
                ? new PSplineSmoother(new() { Penalty = SplinePenalty.Curvature, Lambda = value })
                : new LocalLinearSmoother(new() { Bandwidth = value }),
            smoothing: SmoothingCriterion.Auto));

        SmoothingParameter chosen = With(null).Describe()[0].Terms[0].Smoothing;

        Assert.Equal(name, chosen.Name);
        AssertClose(With(null).Errors(), With(chosen.Value).Errors(), 1e-9);
    }

    [Fact]
    public void The_supersmoother_reports_its_mean_span_and_a_plain_smoother_its_level()
    {
        SmoothingParameter Of(string smoother) => Fit("backfitting", smoother, Sine).Describe()[0].Terms[0].Smoothing;

        Assert.Equal("mean span", Of("supersmoother").Name);
        Assert.InRange(Of("supersmoother").Value, 0.05, 0.3);
        Assert.Equal("smoothness", Of("step").Name);
    }

    [Fact]
    public void Reml_is_refused_for_a_smoother_with_no_basis()
    {
        var refusal = Assert.Throws<ModelException>(
            () => Fit("backfitting", "kernel", Sine, smoothing: SmoothingCriterion.Reml));

        Assert.Contains("needs a smoother with a basis", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_basis_alone_makes_a_smoother_from_a_line_to_the_regression_spline()
    {
        double[] x = [.. X.Order()], y = [.. x.Select(Math.Sin)], weights = [.. x.Select((_, i) => 0.5 + i % 2)];
        var smoother = new Hermite();

        double[] line = MathNet.Numerics.Fit.PolynomialWeighted(x, y, weights, 1);

        AssertClose([.. x.Select(value => line[0] + line[1] * value)], smoother.Smooth(x, y, weights, 1), 1e-9);
        AssertClose(y, smoother.Smooth(x, y, weights, 0), 5e-3);
        Assert.DoesNotContain(
            Conformance.PluginChecks.Run(smoother), check => check.Verdict != Conformance.Verdict.Passed);
    }

    // BIC makes this curve a line in most series, and its band must still hold the truth.
    [Theory]
    [InlineData("backfitting", "pspline")]
    [InlineData("backfitting", "kernel")]
    [InlineData("single-index", "pspline")]
    [InlineData("functional-coefficient", "pspline")]
    [InlineData("functional-coefficient", "kernel")]
    public void Bands_cover_a_gentle_curve_that_the_selector_flattens(string fitter, string smoother)
    {
        bool isCoefficient = fitter == "functional-coefficient";
        double Truth(double x) => isCoefficient ? 0.4 + 0.2 * Math.Tanh(x) : 0.5 * x + 0.6 * Math.Exp(-x * x);

        double coverage = Enumerable.Range(1, 60).Average(seed =>
        {
            double[] y = Bench.Simulate(300, seed, (y, t) => Truth(y[t - 1]) * (isCoefficient ? y[t - 1] : 1));
            Design design = Bench.Design(Bench.Frame(y), 1);
            CurveEstimate curve = Fit(
                fitter,
                smoother,
                isCoefficient ? design.WithoutIntercept() : design,
                smoothing: SmoothingCriterion.Of(new Bic())).Describe()[0].Curves[0];
            double level = isCoefficient ? 0 : y[..^1].Average(Truth);
            return curve.X.Index().Average(point =>
                Math.Abs(curve.Estimates[point.Index] + level - Truth(point.Item))
                    < 1.96 * curve.StandardErrors[point.Index] ? 1 : 0);
        });

        Assert.InRange(coverage, 0.92, 0.995);
    }

    private sealed class Hermite : BasisSmoother
    {
        public override PenalizedBasis CreateBasis(ReadOnlySpan<double> x) => HermiteBasis.On(x, 6);
    }
}
