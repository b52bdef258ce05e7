using static ModelHost.Conformance.Specimens;

namespace ModelHost.Conformance;

/// <summary>The checks of a statistical test. Its input is one series.</summary>
internal sealed class TestSuite(ITest test) : Suite
{
    private const int Length = 200;

    protected override IEnumerable<Check> Checks =>
    [
        new("finite with ties", () => FiniteOrRefused(WithTies(Y))),
        new("finite with missing values", () => FiniteOrRefused(WithHoles(Y))),
        new("finite on a short series", () => Array.ForEach([2, 5, 12], length => FiniteOrRefused(Y[..length]))),
        new("ignores the units of y", () => Ignores(1024, 0, "scaling y changed a p-value")),
        new("ignores the mean of y", () => Ignores(1, 100, "adding 100 to y changed a p-value"), Verdict.Noted),
        new("seldom rejects white noise", SeldomRejectsNoise, Verdict.Noted),
    ];

    private double[] Y => Input(1)[0];

    protected override double[][] Input(int seed) => [Series(Length, seed)];

    protected override double[] Compute(double[][] input, Workers workers) => Figures(Run(input[0], workers));

    private static double[] Figures(TestOutcome outcome)
    {
        Expect.That(outcome.Results.Count + outcome.Curves.Count > 0, $"returned neither a result nor a curve");
        foreach (TestResult result in outcome.Results)
        {
            Expect.That(result.PValue is >= 0 and <= 1, $"returned a p-value of {result.PValue}");
            Expect.That(
                result.RobustPValue is null or (>= 0 and <= 1), $"returned a robust p-value of {result.RobustPValue}");
        }

        return
        [
            .. Expect.Finite(outcome.Results.SelectMany(r => (double[])[r.Statistic, r.PValue]), "the statistics"),
            .. Expect.Finite(outcome.Curves.SelectMany(c => c.Estimates.Concat(c.StandardErrors)), "the curves"),
        ];
    }

    private TestOutcome Run(double[] series, Workers? workers = null) => test.Run(
        new TestInput { Data = Frame(series), Random = new RandomSource(1), Workers = workers ?? Workers.Serial });

    private double[] PValues(double[] series) =>
        [.. Run(series).Results.SelectMany(result => (double?[])[result.PValue, result.RobustPValue]).OfType<double>()];

    private void FiniteOrRefused(double[] series) => MayRefuse(() =>
    {
        TestOutcome outcome = Run(series);
        return () => Figures(outcome);
    });

    private void Ignores(double scale, double shift, string otherwise) =>
        Expect.Close(PValues(Y), PValues(Rescaled(Y, scale, shift)), 1e-4, otherwise);

    // A test of the right size rejects more than 15% of 100 series about once in 25,000 tries.
    private void SeldomRejectsNoise()
    {
        var random = new RandomSource(1);
        double share = Enumerable.Range(0, 100)
            .SelectMany(_ => PValues(Noise(Length, random)))
            .Select(p => p < 0.05 ? 1.0 : 0)
            .DefaultIfEmpty()
            .Average();
        Expect.That(share <= 0.15, $"rejected {100 * share:F0}% of Gaussian white noise series at the 5% level");
    }
}
