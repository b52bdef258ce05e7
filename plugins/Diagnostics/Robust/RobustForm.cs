using ModelHost.Numerics;

namespace ModelHost.Diagnostics;

/// <summary>Gives a test of linearity its robust p-value, by a wild bootstrap of the test's own statistic.</summary>
internal sealed class RobustForm(TestInput input, AutoregressionOptions options)
{
    /// <summary>A test's outcome, with the robust p-value if enough rows are left for one.</summary>
    /// <param name="result">The test as its paper has it, with its order and any delay.</param>
    /// <param name="statistics">
    /// Computes the statistic for the data and for each draw, from the test's autoregression of the adjusted series.
    /// </param>
    public TestOutcome Complete(TestResult result, Func<Autoregression, WildBootstrap, double[]?> statistics)
    {
        var series = AdjustedSeries.Of(input);
        int order = result.Order ?? 0;
        if (series.NullModel(order, result.Delay ?? 0, options.Replicates) is var (model, bootstrap)
            && statistics(model.OfOrder(order), bootstrap) is { } drawn)
        {
            result = result with { RobustPValue = WildBootstrap.PValue(drawn), BootstrapStatistics = drawn };
        }

        return new TestOutcome([result]) { Findings = series.Findings };
    }
}
