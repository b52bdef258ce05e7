using ModelHost.Expressions;
using ModelHost.Numerics;

namespace ModelHost.Conformance;

/// <summary>
/// The checks of a family: that its functions all describe one distribution. Its input is linear predictors, and a
/// probability for each.
/// </summary>
internal sealed class FamilySuite(IFamily family) : Suite
{
    private const int Rows = 40, Levels = 4000;

    private static readonly double[] Predictors = [-1, 0.3, 2];

    protected override IEnumerable<Check> Checks =>
    [
        new("its link has an inverse and a slope", LinkIsConsistent),
        new("its quantiles invert its cumulative", () => ForEachLaw(QuantilesInvert)),
        new("its likelihood is that of its cumulative", () => ForEachLaw(LikelihoodAgrees)),
        new("its draws have their mean and variance", () => ForEachLaw(MomentsAgree)),
        new("its variance is that of its likelihood", () => ForEachLaw(ScoreAgrees), Verdict.Noted),
        new("its lag is a finite term", LagIsFinite),
        new("finite far into the tails", FiniteInTails),
    ];

    private double[] Parameters => family.Parameter is { Range: var range }
        ? [Math.Clamp(2, range.From, range.To), Math.Clamp(10, range.From, range.To)]
        : [1];

    protected override double[][] Input(int seed)
    {
        var random = new RandomSource(seed);
        double[] Uniform(double low, double high) =>
            [.. Enumerable.Range(0, Rows).Select(_ => double.Lerp(low, high, random.NextDouble()))];
        return [Uniform(-1, 2), Uniform(0.01, 0.99)];
    }

    protected override double[] Compute(double[][] input, Workers workers)
    {
        Expect.That(
            family.Parameter is null or { Range: { From: > 0, To: < double.PositiveInfinity } },
            $"its parameter needs a positive, finite range");
        return Expect.Finite(input[0].Zip(input[1], Figures).SelectMany(figures => figures), "its figures");
    }

    private static double Level(int rank) => (rank + 0.5) / Levels;

    private double[] Figures(double predictor, double level)
    {
        double mean = family.Link.Mean(predictor), parameter = Parameters[0];
        double value = family.Quantile(level, mean, parameter), variance = family.Variance(mean, parameter);
        Expect.That(family.Allows(value), $"it draws {value}, and does not allow it");
        Expect.That(!family.IsDiscrete || double.IsInteger(value), $"it is discrete, and draws {value}");
        Expect.That(variance > 0, $"its variance is {variance} at a mean of {mean}");
        return
            [value, variance, family.LogLikelihood(value, mean, parameter), family.Cumulative(value, mean, parameter)];
    }

    private void ForEachLaw(Action<double, double> check)
    {
        foreach (double parameter in Parameters)
        {
            Array.ForEach(Predictors, predictor => check(family.Link.Mean(predictor), parameter));
        }
    }

    private double[] Quantiles(double mean, double parameter, int every = 1) =>
        [.. Enumerable.Range(0, Levels / every).Select(i => family.Quantile(Level(every * i), mean, parameter))];

    private void LinkIsConsistent()
    {
        const double Step = 1e-5;
        LinkFunction link = family.Link;
        double[] means = Array.ConvertAll(Predictors, link.Mean);
        Expect.Close(Predictors, Array.ConvertAll(means, link.Predictor), 1e-8, "Predictor does not undo Mean");
        Expect.Close(
            Array.ConvertAll(Predictors, x => (link.Mean(x + Step) - link.Mean(x - Step)) / (2 * Step)),
            Array.ConvertAll(means, link.Slope),
            1e-5,
            "Slope is not the derivative of Mean");
    }

    private void QuantilesInvert(double mean, double parameter)
    {
        const double Rounding = 1e-5;
        foreach (double level in (double[])[0.003, 0.21, 0.52, 0.93, 0.998])
        {
            double value = family.Quantile(level, mean, parameter), upTo = family.Cumulative(value, mean, parameter);
            double below = family.IsDiscrete ? Below(value, mean, parameter) : upTo;
            Expect.That(
                below - Rounding <= level && level <= upTo + Rounding,
                $"at a mean of {mean:G4}, the quantile of {level} is {value:G6}, whose cumulative is {upTo:G6}");
        }
    }

    private double Below(double value, double mean, double parameter) =>
        family.Allows(value - 1) ? family.Cumulative(value - 1, mean, parameter) : 0;

    private void LikelihoodAgrees(double mean, double parameter)
    {
        double[] values = Quantiles(mean, parameter, every: Levels / 8)[1..];
        double step = 1e-4 * (values[1] - values[0]);
        double Cumulative(double value) => family.Cumulative(value, mean, parameter);
        Expect.Close(
            Array.ConvertAll(values, value => family.IsDiscrete
                ? Cumulative(value) - Below(value, mean, parameter)
                : (Cumulative(value + step) - Cumulative(value - step)) / (2 * step)),
            Array.ConvertAll(values, value => Math.Exp(family.LogLikelihood(value, mean, parameter))),
            1e-3,
            "the likelihood is not the rise of Cumulative. LogLikelihood must keep every constant");
    }

    private void MomentsAgree(double mean, double parameter)
    {
        double[] draws = Quantiles(mean, parameter);
        double spread = Math.Sqrt(family.Variance(mean, parameter));
        Expect.That(
            Math.Abs(Vectors.Mean(draws) - mean) < 0.02 * spread,
            $"draws with a mean of {mean:G4} average {Vectors.Mean(draws):G4}");
        Expect.Close([spread], [Vectors.StandardDeviation(draws)], 0.1, "its draws lack the root of its Variance");
    }

    // Scoring solves sum (y - mean) / variance = 0, which maximises the likelihood only in an exponential family.
    private void ScoreAgrees(double mean, double parameter)
    {
        double[] values = Quantiles(mean, parameter, every: Levels / 8);
        double step = 1e-5 * family.Link.Slope(mean);
        double At(double value, double shift) => family.LogLikelihood(value, mean + shift, parameter);
        Expect.Close(
            Array.ConvertAll(values, value => (value - mean) / family.Variance(mean, parameter)),
            Array.ConvertAll(values, value => (At(value, step) - At(value, -step)) / (2 * step)),
            1e-3,
            "the likelihood's slope in the mean is not (y - mean) / variance, so fits will not quite maximise it");
    }

    private void LagIsFinite()
    {
        string text = family.LagTerm($"{Specimens.Target}(-1)");
        IReadOnlyList<Term> terms = ExpressionTerm.Parse(text, [Specimens.Target]);
        Expect.That(
            terms is [{ Lags: [{ Steps: 1 }], Parameters.Count: 0 }], $"'{text}' must read that lag and nothing else");
        ForEachLaw((mean, parameter) =>
            Sample.Complete(Specimens.Frame(Quantiles(mean, parameter, every: 40)), terms).Column(terms[0]));
    }

    private void FiniteInTails()
    {
        foreach (double predictor in (double[])[-12, 12])
        {
            Expect.Finite([.. Figures(predictor, 1e-9), .. Figures(predictor, 1 - 1e-9)], "its figures");
        }
    }
}
