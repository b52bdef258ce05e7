using ModelHost.Fitters.Additive;
using ModelHost.Selectors;
using static ModelHost.Plugins.Tests.Engine.Models;

namespace ModelHost.Plugins.Tests.Engine;

/// <summary>A fit is the smoother's own work: each test calls the smoother directly and compares.</summary>
public class FaithfulnessTests
{
    private static readonly string[] Names = ["backfitting", "bruto", "ace", "best-subset", "single-index"];

    public static MatrixTheoryData<string, string> OneTerm =>
        new(Names, ["step", "isotonic", "median", "kernel", "local-linear", "supersmoother"]);

    public static MatrixTheoryData<string, string> SeveralTerms =>
        new(Names, ["step", "isotonic", "kernel", "local-linear"]);

    [Theory]
    [MemberData(nameof(OneTerm))]
    public void With_one_term_the_fitted_values_are_the_smoothers_own(string fitter, string smoother)
    {
        double[] y = Bench.Simulate(400, 1, (y, t) => 10 + 1.2 * Math.Sign(y[t - 1] - 10));

        FittedModel model = Fit(fitter, smoother, Bench.Design(Bench.Frame(y), 1));

        AssertClose(OddSmoothers.Named(smoother).Apply(y[..^1], y[1..]), model.Fitted(), 1e-9);
    }

    [Theory]
    [MemberData(nameof(SeveralTerms))]
    public void Each_curve_is_the_smooth_of_its_own_partial_residuals(string fitter, string smoother)
    {
        double[] y = Bench.Simulate(900, 2, (y, t) => 0.9 * Math.Sign(y[t - 1]) + 0.8 * Math.Sign(y[t - 2] - 0.5));

        FittedModel model = Fit(fitter, smoother, Bench.Design(Bench.Frame(y), 2));

        Equation equation = model.Describe()[0];
        Assert.All(equation.Terms, term => Assert.Equal(TermForm.Smooth, term.Form));
        Assert.All(equation.Curves, curve => AssertAtRest(smoother, curve, model.Errors()));
    }

    // Plain sweeps would need thousands of rounds here, and a joint fit of the lines would end elsewhere.
    [Theory]
    [InlineData("local-linear")]
    [InlineData("kernel")]
    public void Nearly_collinear_lags_come_to_the_same_rest(string smoother)
    {
        double[] y = Bench.Simulate(500, 3, (y, t) => 1.5 * y[t - 1] - 0.52 * y[t - 2] + Math.Sin(y[t - 3] / 4));

        FittedModel model = Fit("backfitting", smoother, Bench.Design(Bench.Frame(y), 4));

        Equation equation = model.Describe()[0];
        CurveEstimate[] curves =
            [.. equation.Curves.Where((_, j) => equation.Terms[j].Form == TermForm.Smooth)];
        Assert.True(equation.Converged);
        Assert.NotEmpty(curves);
        Assert.All(curves, curve => AssertAtRest(smoother, curve, model.Errors()));
    }

    [Theory]
    [InlineData("step")]
    [InlineData("kernel")]
    [InlineData("local-linear")]
    public void A_functional_coefficient_is_the_weighted_smooth_of_the_ratios(string smoother)
    {
        double[] y = Bench.Simulate(400, 4, (y, t) => (y[t - 1] < 0 ? -0.7 : 0.7) * y[t - 1]), x = y[..^1];

        FittedModel model = Fit("functional-coefficient", smoother, Bench.Design(Bench.Frame(y), 1).WithoutIntercept());

        double[] coefficients = OddSmoothers.Named(smoother)
            .Apply(x, [.. x.Select((lag, t) => y[t + 1] / lag)], [.. x.Select(lag => lag * lag)]);
        AssertClose([.. coefficients.Zip(x, (f, lag) => f * lag)], model.Fitted(), 1e-9);
    }

    [Theory]
    [InlineData("step")]
    [InlineData("isotonic")]
    public void A_long_series_keeps_its_jumps_when_saved(string smoother)
    {
        double[] x = Draw(50_000, 5, (_, random) => random.NextNormal());
        double[] y = Draw(x.Length, 6, (t, random) => (x[t] > 0.25 ? 2 : 0) + random.NextNormal());
        Design design = Bench.Design(Bench.Frame(1, ("y", y), ("x", x)), 0, "x");

        FittedModel saved = Bench.Reloaded(new Backfitting(), Fit("backfitting", smoother, design));

        AssertClose(OddSmoothers.Named(smoother).Apply(x, y), saved.Fitted(), 1e-9);
    }

    [Fact]
    public void A_smoother_that_cannot_make_a_line_is_not_replaced_by_one_unless_a_selector_chooses()
    {
        Design design = Bench.Design(Bench.Frame(Bench.Simulate(300, 7, (y, t) => 0.8 * y[t - 1])), 1);
        TermForm Form(SmoothingCriterion smoothing) =>
            Fit("backfitting", "step", design, smoothing: smoothing).Describe()[0].Terms[0].Form;

        Assert.Equal(TermForm.Smooth, Form(SmoothingCriterion.Auto));
        Assert.Equal(TermForm.Linear, Form(SmoothingCriterion.Of(new Bic())));
    }

    private static void AssertAtRest(string smoother, CurveEstimate curve, double[] residuals)
    {
        double[] partial = curve.PartialResiduals.ToArray();
        double[] smooth = OddSmoothers.Named(smoother).Apply(curve.Arguments.ToArray(), partial);
        double[] gaps = [.. smooth.Select((value, row) => value - (partial[row] - residuals[row]))];
        Assert.InRange(gaps.Max() - gaps.Min(), 0, 2e-3);
    }
}
