namespace ModelHost.Scores;

[Score("exceeded", "The share of outcomes above a quantile, with the Kupiec and Christoffersen tests.")]
public sealed class Exceeded(QuantileOptions options) : ITestedScore
{
    public double? Ideal => 1 - options.Level;

    public double? Loss(Prediction forecast, double actual) =>
        forecast.HasSpread && forecast.Quantile(options.Level) is double quantile ? (actual > quantile ? 1 : 0) : null;

    // Forecasts that overlap miss together even when they are right. So each set that does not overlap is tested alone,
    // and the least p-value gets Bonferroni's bound (Diebold, Gunther and Tay 1998).
    public IReadOnlyList<TestResult> Test(ReadOnlySpan<double> losses, int stride)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(stride);
        HitCounts[] sets =
        [
            .. losses.ToArray().Index()
                .Where(loss => !double.IsNaN(loss.Item))
                .GroupBy(loss => loss.Index % stride, loss => loss.Item > 0)
                .Select(hits => HitCounts.Of([.. hits])),
        ];
        if (sets.Length == 0)
        {
            throw new ModelException("there is no forecast to test");
        }

        var tests = new CoverageRatios(1 - options.Level);
        return
        [
            Strongest("kupiec", "the stated rate of exceedances", tests.Kupiec),
            Strongest("christoffersen", "the independence of exceedances at that rate", tests.Christoffersen),
        ];

        TestResult Strongest(string name, string hypothesis, Func<HitCounts, (double Statistic, double PValue)> test)
        {
            (double statistic, double pValue) = sets.Select(test).MinBy(result => result.PValue);
            return new TestResult(name, statistic, Math.Min(1, sets.Length * pValue))
            {
                Hypothesis = hypothesis,
                Message = sets.Length > 1 ? $"Bonferroni's bound over {sets.Length} sets that do not overlap" : null,
            };
        }
    }
}
