using ModelHost.Fitters.Additive;
using ModelHost.Fitters.FunctionalCoefficient;
using ModelHost.Fitters.Linear;
using ModelHost.Fitters.SingleIndex;

namespace ModelHost.Plugins.Tests.Engine;

/// <summary>Every fitter on the engine, as a study that names no selector runs it.</summary>
internal static class Models
{
    public static FittedModel Fit(
        string fitter, string smoother, Design design, Loss loss = Loss.Squared, SmoothingCriterion smoothing = null)
    {
        IFitter chosen = fitter switch
        {
            "backfitting" => new Backfitting(),
            "bruto" => new Bruto(new()),
            "ace" => new Ace(new()),
            "best-subset" => new BestSubset(new()),
            "single-index" => new SingleIndexFitter(new()),
            "functional-coefficient" => new FunctionalCoefficientFitter(new()),
            _ => new LinearFitter(),
        };
        FitContext context = Bench.Context(
            OddSmoothers.Named(smoother), smoothing: smoothing ?? SmoothingCriterion.Auto, loss: loss);
        return chosen.Fit(design, context);
    }

    public static double[] Errors(this FittedModel model) => model.Residuals.Values[0].ToArray();

    public static double[] Fitted(this FittedModel model)
    {
        double[] fitted = new double[model.Residuals.Sample.Count];
        model.Predictor.Predict(model.Residuals.Sample, 0, fitted);
        return fitted;
    }

    public static Design WithoutIntercept(this Design design) =>
        design with { Specification = design.Specification with { Intercept = false } };

    public static double[] Draw(int count, int seed, Func<int, RandomSource, double> value)
    {
        var random = new RandomSource(seed);
        return [.. Enumerable.Range(0, count).Select(i => value(i, random))];
    }

    public static void AssertClose(double[] expected, double[] actual, double tolerance) =>
        Assert.InRange(expected.Zip(actual, (a, b) => Math.Abs(a - b)).Max(), 0, tolerance);
}
