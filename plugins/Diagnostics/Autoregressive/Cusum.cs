using ModelHost.Numerics;

namespace ModelHost.Diagnostics;

/// <summary>Past a threshold, the predictive residuals drift to one side (Petruccelli and Davies 1986).</summary>
[Test("cusum", "The CUSUM test for a threshold: sums an arranged autoregression's predictive residuals.")]
public sealed class Cusum(ArrangedOptions options) : FilteredTest(options)
{
    // Fewer residuals have no usable standard deviation.
    private const int FewestResiduals = 5;

    private protected override TestOutcome Examine(TestInput input)
    {
        var arranged = ArrangedAutoregression.Of(input, options, "cusum", _ => FewestResiduals);
        List<double> residuals = arranged.Standardized(arranged.Model.Response);
        int count = residuals.Count;
        if (count < FewestResiduals)
        {
            throw new ModelException(FormattableString.Invariant(
                $"cusum needs {FewestResiduals} predictive residuals, and exactly fitted rows leave {count}"));
        }

        double statistic = Statistic(residuals);
        TestResult result = arranged.Labelled(new TestResult("cusum", statistic, BrownianTail(statistic)));
        return new RobustForm(input, options).Complete(result, (model, bootstrap) =>
        {
            ArrangedAutoregression adjusted = arranged.For(model);
            return bootstrap.Statistics(errors => Statistic(adjusted.Standardized(errors)), input.Workers);
        });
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

    private static double Statistic(List<double> residuals)
    {
        double sum = 0, largest = 0;
        foreach (double residual in residuals)
        {
            sum += residual;
            largest = Math.Max(largest, Math.Abs(sum));
        }

        return largest / Math.Sqrt(Math.Max(1, residuals.Count));
    }
}
