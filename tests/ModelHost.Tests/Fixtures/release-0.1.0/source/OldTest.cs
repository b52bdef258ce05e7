using MathNet.Numerics.Distributions;
using ModelHost.Abstractions;

[Test("old-test", "The turning-point test of independence.")]
public sealed class OldTest : ITest
{
    public TestOutcome Run(TestInput input)
    {
        ReadOnlySpan<double> y = input.Observed().Span;
        if (y.Length < 20)
        {
            throw new ModelException($"old-test needs 20 values, but the series has {y.Length}");
        }

        int turns = 0;
        for (int t = 1; t + 1 < y.Length; t++)
        {
            turns += (y[t] - y[t - 1]) * (y[t + 1] - y[t]) < 0 ? 1 : 0;
        }

        double z = (turns - 2.0 * (y.Length - 2) / 3) / Math.Sqrt((16.0 * y.Length - 29) / 90);
        double pValue = 2 * Normal.CDF(0, 1, -Math.Abs(z));
        return new TestOutcome([new TestResult("old-test", z, pValue) { Hypothesis = "independence" }]);
    }
}
