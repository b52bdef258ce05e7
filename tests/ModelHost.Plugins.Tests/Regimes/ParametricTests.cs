using ModelHost.Fitters.Parametric;

namespace ModelHost.Plugins.Tests.Regimes;

public class ParametricTests
{
    private static readonly double[] RootSunspots = [.. Cases.Sunspots.Select(x => 2 * (Math.Sqrt(1 + x) - 1))];

    [Fact]
    public void ReproducesTsaysTable9()
    {
        RegimeOptions low = When(
            "y(-3) < 34.8", "y(-1 to -4)", "y(-1 to -2)^2", "y(-3) * y(-1 to -2)", "y(-3)^2 * y(-1 to -2)");

        Equation equation = new ParametricFitter(new() { Regimes = [low, When("", "y(-1 to -11)")] })
            .Fit(Cases.Sunspots, 0).Equation();

        Assert.Equal([121, 153], equation.Findings.Where(row => row.Check == "regime").Select(row => row.Value));

        // The printed errors come from a variance with divisor n, and ours from one with n - k.
        double first = Math.Sqrt(121.0 / 110), second = Math.Sqrt(153.0 / 141);
        equation.Find("(intercept)", 1).ShouldBe(-0.623, 4.236 * first, 0.001);
        equation.Find("y(-3)*y(-2)", 1).ShouldBe(-0.313, 0.075 * first, 0.001);
        equation.Find("(intercept)", 2).ShouldBe(7.471, 2.580 * second, 0.001);
        equation.Find("y(-11)", 2).ShouldBe(0.259, 0.062 * second, 0.001);
        Assert.Equal(197.0, equation.Find("(variance)", 1).Estimate, 0.1);
        Assert.Equal(80.7, equation.Find("(variance)", 2).Estimate, 0.1);
    }

    [Fact]
    public void ReproducesChenAndTsaysTable2()
    {
        FittedModel model = SunspotModel(new(10.3, 10.3), new(6.6, 6.6)).Fit(RootSunspots, 0);

        double[] forecasts = Bench.Skeleton(model, Bench.Frame(RootSunspots), 8);

        Assert.Equal(3.27, model.ResidualVariance(), 0.005);
        Assert.Equal(
            [168.5, 140.6, 105.9, 70.9, 42.1, 22.5, 12.1, 7.5],
            forecasts.Select(y => Math.Pow(y / 2 + 1, 2) - 1),
            (printed, ours) => Math.Abs(printed - ours) < 0.15);
    }

    [Fact]
    public void EstimatesBeatEveryPointOfAGrid()
    {
        FittedModel model = SunspotModel(new(9, 12), new(4, 9)).Fit(RootSunspots, 0);

        double best = (
            from r in Enumerable.Range(90, 31).Select(tenths => tenths / 10.0)
            from v in Enumerable.Range(20, 26).Select(fifths => fifths / 5.0)
            select SunspotModel(new(r, r), new(v, v)).Fit(RootSunspots, 0).ResidualVariance()).Min();

        Assert.InRange(model.ResidualVariance(), 0.98 * best, best);
        Assert.True(model.Equation().Converged);
        Assert.Null(model.Equation().Find("r").StandardError);
    }

    [Fact]
    public void DrawsEachCoefficientAgainstTheThresholdVariable()
    {
        Equation equation = SunspotModel(new(10.3, 10.3), new(6.6, 6.6)).Fit(RootSunspots, 0).Equation();

        CurveEstimate curve = equation.Curves.Single(curve => curve.Term == "y(-1)");
        double plain = equation.Find("y(-1)", 1).Estimate, ramp = equation.Find("abs(y(-3)-v)*y(-1)", 1).Estimate;
        Assert.Equal((CurveKind.Coefficient, "y(-3)"), (curve.Kind, curve.Against));
        Assert.Equal(plain + ramp * (6.6 - curve.X[0]), curve.Estimates[0], 1e-9);
        Assert.Equal(equation.Find("y(-1)", 2).Estimate, curve.Estimates[^1], 1e-9);
    }

    [Fact]
    public void StandardErrorsMatchNonlinearLeastSquaresInR()
    {
        // The call to nls is given in TransitionTests.
        const string Weight = "(1 + exp(-g * (y(-2) - c)))";
        var fitter = new ParametricFitter(new() { Parameters = Limits(("g", 1, 50), ("c", 2, 4)) });

        Equation equation = fitter.Fit(Cases.LogLynx, 2, $"1 / {Weight}", $"y(-1) / {Weight}", $"y(-2) / {Weight}")
            .Equation();

        equation.Find("g").ShouldBe(11.0765, 7.3716, 0.01);
        equation.Find("c").ShouldBe(3.33964, 0.10260, 1e-4);
        equation.Find("y(-2)").ShouldBe(-0.36600, 0.09896, 1e-4);
    }

    [Fact]
    public void FindsTheThresholdThatTheThresholdFitterFinds()
    {
        double[] y = Cases.TwoRegimes(5000, 1);
        var fitter = new ParametricFitter(
            new() { Parameters = Limits(("r", -1000, 1000)), Regimes = [When("y(-2) <= r"), When("")] });

        Equation searched = new ThresholdFitter(new() { Replicates = 0 }).Fit(y, 2).Equation();

        Assert.Equal(searched.Find("threshold1").Estimate, fitter.Fit(y, 2).Equation().Find("r").Estimate);
    }

    [Fact]
    public void EvaluatesATermOnlyInItsOwnRegime()
    {
        double[] y = Cases.TwoRegimes(200, 1);
        var fitter = new ParametricFitter(new() { Regimes = [When("y(-1) > 0", "log(y(-1))"), When("", "y(-1)")] });

        FittedModel model = fitter.Fit(y, 0);

        Assert.All(Bench.Skeleton(model, Bench.Frame(y), 20), value => Assert.True(double.IsFinite(value)));
    }

    [Fact]
    public void SaysWhenAParameterIsAtALimitOrNotDetermined()
    {
        var fitter = new ParametricFitter(new() { Parameters = Limits(("a", 1, 2), ("k", 2, 2.5)) });
        double[] y = Bench.Simulate(500, 1, (y, t) => 0.3 * y[t - 2] + Math.Sin(1.7 * y[t - 1]));

        Equation equation = fitter.Fit(y, 0, "a * y(-2)", "sin(k * y(-1))").Equation();

        Assert.Contains("k stopped at its limit, 2; try wider ones", equation.Messages);
        Assert.Null(equation.Find("a").StandardError);
    }

    [Theory]
    [InlineData("y(-1) > 6500", "", "regime 1, where y(-1)>6500, has 2 of the 113 rows and needs 4")]
    [InlineData("y(-1) > 500", "y(-1) < 300", "no regime's condition holds at time 3")]
    [InlineData("log(y(-1) - 300) > 5", "", "not a number at time 2")]
    public void ExplainsRegimesThatCannotBeFitted(string first, string second, string expected)
    {
        var fitter = new ParametricFitter(new() { Regimes = [When(first), When(second)] });

        Assert.Contains(expected, Assert.Throws<ModelException>(() => fitter.Fit(Cases.Lynx, 1)).Message);
    }

    private static ParametricFitter SunspotModel(Interval r, Interval v) => new(new()
    {
        Parameters = new Dictionary<string, Interval> { ["r"] = r, ["v"] = v },
        Regimes =
        [
            When("y(-3) < r", "y(-1 to -2)", "abs(y(-3) - v) * y(-1 to -2)", "y(-8)"),
            When("", "y(-1 to -3)", "y(-6)", "y(-8)"),
        ],
    });

    private static RegimeOptions When(string condition, params string[] terms) =>
        new() { When = condition == "" ? null : Cases.Parse(condition)[0], Terms = Cases.Parse(terms) };

    private static Dictionary<string, Interval> Limits(params (string Name, double From, double To)[] limits) =>
        limits.ToDictionary(limit => limit.Name, limit => new Interval(limit.From, limit.To));
}
