using ModelHost.Fitters.FunctionalCoefficient;
using ModelHost.Fitters.Linear;
using ModelHost.Fitters.Parametric;
using ModelHost.Fitters.SingleIndex;
using ModelHost.Numerics;
using ModelHost.Smoothers.PSpline;

namespace ModelHost.Plugins.Tests.Regimes;

public class ErgodicityTests
{
    [Theory]
    [InlineData("y(-1) * (y(-2) > 0)", 0, 1)]
    [InlineData("-2 * y(-1) * sin(y(-2))", -2, 2)]
    [InlineData("y(-1) * exp(-3 * (y(-2) - 1)^2)", 0, 1)]
    [InlineData("y(-1) / (2 + exp(y(-2)))", 0, 0.5)]
    [InlineData("abs(3 * y(-1) - 5)", -3, 3)]
    [InlineData("max(0, y(-1) - 1) - y(-1) / 2", -0.5, 0.5)]
    [InlineData("tanh(y(-1)^3)", 0, 0)]
    [InlineData("y(-1) * x", double.NegativeInfinity, double.PositiveInfinity)]
    [InlineData("1 / (y(-1) > 0)", double.NegativeInfinity, double.PositiveInfinity)]
    public void BoundsTheSlopeOfAnExpression(string term, double low, double high)
    {
        Interval slope = Cases.Parse(term)[0].BoundSlopes().GetValueOrDefault(new Lag(0, 1));

        Assert.Equal(new Interval(low, high), slope);
    }

    [Fact]
    public void TakesTheLargestCoefficientOfEachLagOverTheRegimes()
    {
        var bounds = new CoefficientBounds(1);
        bounds.Include(0, new LinearForm(0, Cases.Parse("y(-1 to -2)"), [0.4, -0.8]));
        bounds.Include(0, new LinearForm(0, Cases.Parse("y(-1 to -2)"), [-0.6, 0.2]));

        Finding finding = bounds.Ergodicity();

        Assert.Equal("not shown", finding.Verdict);
        Assert.Equal((0.6 + Math.Sqrt(0.36 + 3.2)) / 2, finding.Value.Value, 1e-12);
    }

    [Theory]
    [InlineData(0.4, "holds")]
    [InlineData(0.6, "not shown")]
    public void AgreesWithChenAndTsaysSineExample(double b, string verdict)
    {
        var bounds = new CoefficientBounds(1);
        bounds.Include(0, new LinearForm(0, Cases.Parse("y(-1)", "y(-1) * sin(y(-2))", "x^2"), [-0.5, b, 7]));

        Assert.Equal(verdict, bounds.Ergodicity().Verdict);
        Assert.Equal(0.5 + b, bounds.Ergodicity().Value.Value, 1e-12);
    }

    [Theory]
    [InlineData(1, 0, 4)]
    [InlineData(0.4, 24, 30)]
    public void HoldsForFewRandomWalksAndMostStableSeries(double slope, int least, int most)
    {
        IFitter[] fitters =
        [
            new LinearFitter(),
            new ThresholdFitter(new() { Replicates = 0 }),
            new ParametricFitter(new()),
            new SmoothTransitionFitter(new()),
            new FunctionalCoefficientFitter(new()),
            new SingleIndexFitter(new()),
        ];
        int Holds(IFitter fitter) => Enumerable.Range(1, 30)
            .Select(seed => Bench.Design(Bench.Frame(Bench.Simulate(200, seed, (y, t) => slope * y[t - 1])), 1))
            .Select(design => fitter.Fit(design, Bench.Context(new PSplineSmoother(new()))).Equation())
            .Count(equation => equation.Check("ergodicity").Verdict == "holds");

        Assert.All(fitters, fitter => Assert.InRange(Holds(fitter), least, most));
    }

    [Fact]
    public void NamesATermThatHasNoBound()
    {
        var bounds = new CoefficientBounds(1);
        bounds.Include(0, new LinearForm(0, Cases.Parse("y(-1)^2"), [0.01]));

        Assert.Equal("not shown", bounds.Ergodicity().Verdict);
        Assert.Contains("y(-1)^2", bounds.Ergodicity().Detail);
    }
}
