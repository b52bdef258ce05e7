using ModelHost.Numerics;

namespace ModelHost.Diagnostics;

/// <summary>Past a threshold, the predictive residuals drift to one side (Petruccelli and Davies 1986).</summary>
[Test("cusum", "The CUSUM test for a threshold: sums an arranged autoregression's predictive residuals.")]
public sealed class Cusum(ArrangedOptions options) : FilteredTest(options)
{
    // Fewer residuals have no usable standard deviation.
    private const int FewestResiduals = 5;

    // On the standardised series, a smaller scale means that the rows so far were fitted exactly.
    private const double LeastScale = 1e-8;

    private protected override TestOutcome Examine(TestInput input)
    {
        var arranged = new ArrangedAutoregression(input, options, "cusum", _ => FewestResiduals);
        double sum = 0, largest = 0;
        int count = 0;
        foreach (PredictiveResidual residual in arranged.Residuals.Where(residual => residual.Scale > LeastScale))
        {
            sum += residual.Value / residual.Scale;
            largest = Math.Max(largest, Math.Abs(sum));
            count++;
        }

        if (count < FewestResiduals)
        {
            throw new ModelException(FormattableString.Invariant(
                $"cusum needs {FewestResiduals} predictive residuals, and exactly fitted rows leave {count}"));
        }

        double statistic = largest / Math.Sqrt(count);
        return arranged.Outcome(
            new TestResult("cusum", statistic, BrownianTail(statistic)),
            adjusted => NonlinearTerms.Steps(adjusted.Sample[new Lag(0, arranged.Delay)]));
    }

    /// <summary>The chance that |W| passes a level in [0, 1], for a Brownian motion W, by reflection.</summary>
    internal static double BrownianTail(double level)
    {
        // Below this level the chance is 1 to double precision, and above it 40 terms are ample.
        if (level < 0.15)
        {
            return 1;
        }

        double tail = 0;
        for (int k = 0; k < 40; k++)
        {
            tail += (k % 2 == 0 ? 2 : -2) * Tails.TwoSidedNormal((2 * k + 1) * level);
        }

        return Math.Min(tail, 1);
    }
}
