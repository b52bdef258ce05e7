using ModelHost.Fitters.Additive;
using ModelHost.Numerics;
using ModelHost.Selectors;
using ModelHost.Smoothers.PSpline;

namespace ModelHost.Plugins.Tests.Additive;

public class BackfittingTests
{
    public static TheoryData<string> Smoothers => Cases.Smoothers;

    [Fact]
    public void Backfitting_converges_to_the_joint_solution()
    {
        var spline = new PSplineSmoother(new PSplineOptions { Lambda = 2 });
        Design design = Bench.Design(Bench.Frame(Cases.Sine(300, 1)), 3);

        FittedModel joint = new Backfitting().Fit(design, Bench.Context(spline));
        FittedModel iterated = new Backfitting().Fit(design, Bench.Context(new WithoutBasis(spline)));

        Assert.Equal(
            joint.Residuals.Values[0].ToArray(),
            iterated.Residuals.Values[0].ToArray(),
            (a, b) => Math.Abs(a - b) < 1e-3);
        Assert.Equal(
            joint.Describe()[0].Curves[1].StandardErrors.Skip(10).Take(40),
            iterated.Describe()[0].Curves[1].StandardErrors.Skip(10).Take(40),
            (a, b) => Math.Abs(a / b - 1) < 0.05);
    }

    [Fact]
    public void A_lambda_of_zero_is_the_regression_spline()
    {
        var spline = new PSplineSmoother(new PSplineOptions { Lambda = 0 });

        FittedModel Fit(int length) =>
            new Backfitting().Fit(Bench.Design(Bench.Frame(Cases.Noise(length, 2)), 2), Bench.Context(spline));

        FittedModel model = Fit(200);
        var refusal = Assert.Throws<ModelException>(() => Fit(20));

        Assert.Equal(1 + 2 * 13, model.Describe()[0].DegreesOfFreedom, 1e-9);
        Assert.Contains("pass through all 18 rows", refusal.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("pspline", true)]
    [InlineData("pspline", false)]
    [InlineData("running-mean", true)]
    [InlineData("running-mean", false)]
    public void Linear_terms_give_least_squares(string smoother, bool intercept)
    {
        double[] y = [.. Cases.Sine(200, 3).Select(value => value + 2)];
        Design design = Bench.Design(Bench.Frame(y), 0, "linear(y(-2))", "linear(y(-3))");
        design = design with { Specification = design.Specification with { Intercept = intercept } };
        var ordinary = new LeastSquares(197, [y.AsMemory(1, 197), y.AsMemory(0, 197)], intercept);
        Regression expected = ordinary.Fit(y.AsSpan(3));
        (double interceptError, double[] errors) =
            ordinary.StandardErrors(expected.ResidualSumOfSquares / (197 - ordinary.Rank));

        IReadOnlyList<Coefficient> actual = Cases.Fit("backfitting", smoother, design).Describe()[0].Coefficients;

        Assert.Equal(ordinary.Rank, actual.Count);
        Assert.Equal(intercept ? expected.Intercept : expected.Slopes[0], actual[0].Estimate, 1e-10);
        Assert.Equal(intercept ? interceptError : errors[0], actual[0].StandardError.Value, 1e-10);
        Assert.Equal(expected.Slopes[1], actual[^1].Estimate, 1e-10);
        Assert.Equal(errors[1], actual[^1].StandardError.Value, 1e-10);
    }

    [Theory]
    [MemberData(nameof(Smoothers))]
    public void Without_an_intercept_a_curve_holds_the_level(string smoother)
    {
        Design design = Bench.Design(Bench.Frame([.. Cases.Sine(300, 4).Select(y => y + 5)]), 0, "y(-2)", "y(-3)");

        FittedModel with = Cases.Fit("backfitting", smoother, design);
        FittedModel without = Cases.Fit(
            "backfitting", smoother, design with { Specification = design.Specification with { Intercept = false } });

        Assert.Equal(with.Variance(), without.Variance(), 0.01);
        Assert.Empty(without.Describe()[0].Coefficients);
    }

    [Theory]
    [MemberData(nameof(Smoothers))]
    public void Orders_are_compared_on_the_same_rows_and_the_best_is_refitted(string smoother)
    {
        Frame data = Bench.Frame(Cases.Sine(300, 5));

        FittedModel chosen = Cases.Fit("backfitting", smoother, Bench.Design(data, new IntRange(1, 5)));

        Equation equation = chosen.Describe()[0];
        double total = Vectors.CentredSumOfSquares(data[0].Span[5..]) / 295;
        Assert.Equal(3, equation.Order);
        Assert.Equal(["y(-1)", "y(-2)", "y(-3)"], equation.Kept());
        Assert.All(equation.Subsets, row => Assert.Equal(total, row.ResidualVariance / (1 - row.RSquared), 1e-10));
        Assert.Equal(Cases.Fit("backfitting", smoother, Bench.Design(data, 3)).Variance(), chosen.Variance());
    }

    [Theory]
    [MemberData(nameof(Smoothers))]
    public void An_exact_line_and_a_constant_series_are_fitted_exactly(string smoother)
    {
        double[] x = Cases.Noise(60, 6);
        Frame line = Bench.Frame(1, ("y", [.. x.Select(value => 1 + 2 * value)]), ("x", x));

        FittedModel straight = Cases.Fit("backfitting", smoother, Bench.Design(line, 0, "x"));
        FittedModel flat = Cases.Fit("backfitting", smoother, Bench.Design(Bench.Frame([.. x.Select(_ => 0.1)]), 2));

        Assert.Equal(0, straight.Variance(), 1e-20);
        Assert.Equal(0, flat.Variance());
        Assert.Empty(flat.Describe()[0].Kept());
    }

    [Theory]
    [MemberData(nameof(Smoothers))]
    public void Bands_cover_the_true_curve(string smoother)
    {
        static double Truth(double x) => 1.5 * Math.Sin(Math.PI / 2 * x);

        double coverage = Enumerable.Range(10, 40).Average(seed =>
        {
            Design design = Bench.Design(Bench.Frame(Cases.Sine(300, seed)), 0, "y(-2)", "y(-3)");
            CurveEstimate curve = Cases.Fit("backfitting", smoother, design, new Gcv()).Describe()[0].Curves[0];
            double level = curve.Arguments.ToArray().Average(Truth);
            return Enumerable.Range(0, curve.X.Count).Average(i =>
                Math.Abs(curve.Estimates[i] + level - Truth(curve.X[i])) < 1.96 * curve.StandardErrors[i] ? 1 : 0);
        });

        Assert.InRange(coverage, 0.9, 0.995);
    }

    [Fact]
    public void The_additivity_test_is_n_r_squared_and_finds_an_interaction()
    {
        double[] u = Cases.Noise(300, 7), v = Cases.Noise(300, 8);
        double[] y = [.. Cases.Noise(300, 9).Select((noise, t) => u[t] + v[t] + 0.7 * u[t] * v[t] + noise)];
        Design design = Bench.Design(Bench.Frame(1, ("y", y), ("u", u), ("v", v)), 0, "linear(u)", "linear(v)");

        FittedModel model = Cases.Fit("backfitting", "pspline", design);

        double correlation = MathNet.Numerics.Statistics.Correlation.Pearson(
            model.Residuals.Values[0].ToArray(), u.Zip(v, (a, b) => (a - u.Average()) * (b - v.Average())));
        var test = Assert.Single(model.Describe()[0].Tests);
        Assert.Equal(300 * correlation * correlation, test.Statistic, 1e-8);
        Assert.Equal(1, test.Df1);
        Assert.True(test.PValue < 1e-4);
    }

    private sealed class WithoutBasis(PSplineSmoother spline) : ITunedSmoother
    {
        public IReadOnlyList<double> Levels => spline.Levels;

        public double[] Smooth(
            ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> weights, double smoothness) =>
            spline.Smooth(x, y, weights, smoothness);
    }
}
