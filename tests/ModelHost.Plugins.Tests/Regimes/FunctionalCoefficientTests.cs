using ModelHost.Fitters.FunctionalCoefficient;
using ModelHost.Selectors;
using ModelHost.Smoothers.Kernel;
using ModelHost.Smoothers.PSpline;
using ModelHost.Smoothers.SuperSmoother;

namespace ModelHost.Plugins.Tests.Regimes;

public class FunctionalCoefficientTests
{
    public static TheoryData<string> Smoothers { get; } = ["pspline", "kernel", "local-linear", "supersmoother"];

    [Theory]
    [MemberData(nameof(Smoothers))]
    public void FindsTheVariableTheOrderAndTheCurve(string smoother)
    {
        double[] y = Bench.Simulate(2000, 1, (y, t) => 0.6 * Math.Sin(1.5 * y[t - 3]) * y[t - 1] - 0.3 * y[t - 2]);
        Design design = Bench.Design(Bench.Frame(y), new IntRange(1, 3));

        Equation equation = Fit(design, smoother, "y(-2)", "y(-3)").Equation();

        CurveEstimate curve = equation.Curves.Single(curve => curve.Term == "y(-1)");
        Assert.Equal((2, "y(-3)", true), (equation.Order, curve.Against, equation.Converged));
        Assert.All(Enumerable.Range(0, curve.X.Count).Where(i => Math.Abs(curve.X[i]) < 2), i =>
        {
            Assert.InRange(curve.StandardErrors[i], 0.02, 0.15);
            Assert.Equal(0.6 * Math.Sin(1.5 * curve.X[i]), curve.Estimates[i], 4 * curve.StandardErrors[i]);
        });
        Assert.Equal(-0.3, equation.Find("y(-2)").Estimate, 0.05);
        Assert.InRange(equation.Terms.Single(term => term.Term == "y(-1)").LinearityPValue.Value, 0, 1e-9);
        Assert.InRange(equation.Terms.Single(term => term.Term == "y(-2)").LinearityPValue.Value, 0.01, 1);
    }

    [Theory]
    [MemberData(nameof(Smoothers))]
    public void IsTheLinearAutoregressionWhenNothingVaries(string smoother)
    {
        double[] y = Bench.Simulate(500, 2, (y, t) => 3 + 1.2 * y[t - 1] - 0.5 * y[t - 2]);
        Equation linear = new Fitters.Parametric.ParametricFitter(new()).Fit(y, 2).Equation();

        Equation equation = Fit(Bench.Design(Bench.Frame(y), 2), smoother).Equation();

        Assert.Equal(3, equation.DegreesOfFreedom, 1e-9);
        Assert.Equal(linear.Find("(intercept)").Estimate, equation.Find("(intercept)").Estimate, 1e-8);
        equation.Find("y(-1)").ShouldBe(linear.Find("y(-1)").Estimate, linear.Find("y(-1)").StandardError.Value, 1e-8);
    }

    [Theory]
    [MemberData(nameof(Smoothers))]
    public void ShiftsAndScalesWithTheData(string smoother)
    {
        Frame plain = Bench.Frame(Cases.LogLynx), moved = Bench.Frame([.. Cases.LogLynx.Select(y => 1e6 * y + 1e8)]);
        double[] Forecast(Frame data) => Bench.Skeleton(
            new FunctionalCoefficientFitter(new() { By = Cases.Parse("y(-2)") })
                .Fit(Bench.Design(data, 2), Bench.Context(Create(smoother), new Gcv())),
            data,
            5);

        Assert.Equal(Forecast(plain), Forecast(moved).Select(y => (y - 1e8) / 1e6), (a, b) => Math.Abs(a - b) < 1e-5);
    }

    [Theory]
    [MemberData(nameof(Smoothers))]
    public void TakesZerosInATermAndAVariableWithTwoValues(string smoother)
    {
        double[] x = [.. Enumerable.Range(0, 1000).Select(t => t % 3 == 0 ? 1.0 : 0)];
        double[] y = Bench.Simulate(
            1000, 3, (y, t) => (t % 3 == 2 ? 0.7 + 2 * Math.Cos(y[t - 1]) : 0) + 0.3 * y[t - 1]);
        Frame data = Bench.Frame(1, ("y", y), ("x", x));

        Equation withZeros = Fit(Bench.Design(data, 0, "x", "linear(y(-1))").WithoutIntercept(), smoother).Equation();
        Equation twoValued = Fit(Bench.Design(data, 1), smoother, "x").Equation();

        CurveEstimate curve = Assert.Single(withZeros.Curves);
        int middle = Enumerable.Range(0, curve.X.Count).MinBy(i => Math.Abs(curve.X[i]));
        Assert.Equal(2.7, curve.Estimates[middle], 0.3);
        Assert.InRange(twoValued.DegreesOfFreedom, 3, 4);
    }

    [Fact]
    public void HoldsCoefficientsBeyondTheDataAndJudgesErgodicityByTheTails()
    {
        double[] y = Bench.Simulate(3000, 1, (y, t) => (0.3 + 2 * Math.Exp(-y[t - 1] * y[t - 1])) * y[t - 1]);

        FittedModel model = Fit(Bench.Design(Bench.Frame(y), 1).WithoutIntercept(), "pspline");

        double tail = model.Equation().Curves.Single().Estimates[^1];
        Assert.Equal(1e6 * tail, Bench.Skeleton(model, Bench.Frame([1e6]), 1)[0], 1e-3);
        Assert.Equal("holds", model.Equation().Check("ergodicity").Verdict);
    }

    internal static ISmoother Create(string smoother) => smoother switch
    {
        "pspline" => new PSplineSmoother(new()),
        "kernel" => new KernelSmoother(new()),
        "local-linear" => new LocalLinearSmoother(new()),
        _ => new Supersmoother(new()),
    };

    private static FittedModel Fit(Design design, string smoother, params string[] by) =>
        new FunctionalCoefficientFitter(new() { By = Cases.Parse(by) }).Fit(design, Bench.Context(Create(smoother)));
}
