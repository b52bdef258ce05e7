using ModelHost.Fitters.Additive;
using ModelHost.Smoothers.PSpline;
using static ModelHost.Plugins.Tests.Engine.Models;

namespace ModelHost.Plugins.Tests.Engine;

public class BasisGrowthTests
{
    private static readonly double[] X = Draw(2000, 1, (_, random) => random.NextDouble());
    private static readonly double[] Noise = Draw(2000, 2, (_, random) => 0.5 * random.NextNormal());

    // Ten knots leave nearly all of a sine's variance of 0.5. With 30 waves, so do twenty and forty.
    [Theory]
    [InlineData("backfitting", 12)]
    [InlineData("backfitting", 30)]
    [InlineData("bruto", 12)]
    [InlineData("best-subset", 12)]
    [InlineData("single-index", 12)]
    public void The_default_basis_follows_many_waves(string fitter, int waves)
    {
        double[] truth = Array.ConvertAll(X, x => Math.Sin(2 * Math.PI * waves * x));

        FittedModel model = Fit(fitter, "pspline", Noisy(truth, X));

        Assert.InRange(Error(model, truth), 0, 0.02);
        Equation equation = model.Describe()[0];
        Assert.DoesNotContain(equation.Findings, finding => finding.Check == "basis");
        Assert.True(equation.Curves[0].X.Count > 4 * equation.DegreesOfFreedom);
    }

    [Fact]
    public void A_skewed_tail_gets_its_knots()
    {
        double[] x = Draw(2000, 3, (_, random) => Math.Exp(random.NextNormal())), truth = Array.ConvertAll(x, Math.Sin);

        Assert.InRange(Error(Fit("backfitting", "pspline", Noisy(truth, x)), truth), 0, 0.006);
    }

    [Fact]
    public void A_smooth_curve_keeps_its_ten_knots_and_passes_the_check()
    {
        Design design = Noisy(Array.ConvertAll(X, x => x * x), X);

        FittedModel fixedAtTen = FitWith(new() { Knots = 10 }, design);

        Assert.Equal(fixedAtTen.Fitted(), FitWith(new(), design).Fitted());
        Assert.Empty(fixedAtTen.Describe()[0].Findings);
    }

    [Fact]
    public void A_basis_that_was_fixed_too_small_is_kept_and_reported()
    {
        double[] truth = Array.ConvertAll(X, x => Math.Sin(24 * Math.PI * x));

        FittedModel model = FitWith(new() { Knots = 10 }, Noisy(truth, X));

        Equation equation = model.Describe()[0];
        Finding finding = Assert.Single(equation.Findings);
        Assert.InRange(Error(model, truth), 0.4, 0.5);
        Assert.Equal(("basis", "too small"), (finding.Check, finding.Verdict));
        Assert.Equal(0.5 / 0.75, finding.Value.Value, 0.05);
        Assert.Contains(finding.Detail, equation.Messages);
    }

    private static FittedModel FitWith(PSplineOptions options, Design design) =>
        new Backfitting().Fit(design, Bench.Context(new PSplineSmoother(options), smoothing: SmoothingCriterion.Auto));

    private static Design Noisy(double[] truth, double[] x) =>
        Bench.Design(Bench.Frame(1, ("y", [.. truth.Zip(Noise, (mean, noise) => mean + noise)]), ("x", x)), 0, "x");

    private static double Error(FittedModel model, double[] truth) =>
        model.Fitted().Zip(truth, (fitted, mean) => Math.Pow(fitted - mean, 2)).Average();
}
