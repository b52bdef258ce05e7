namespace ModelHost.Tests.Evaluation;

/// <summary>ARIMA may need more rows to start than its plan says, which variances and impulses allow for.</summary>
public sealed class ArimaStartTests : IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData("none")]
    [InlineData("diff")]
    public void A_chosen_seasonal_difference_gives_what_a_stated_one_does(string transform)
    {
        RunSummary summary = lab.Run($$$"""
            data:
              target: y
              transform: {{{transform}}}
              simulate: {length: 96, equations: {y: "y(-12) + normal(0, 1)"}}
            models:
              chosen: &chosen
                fitter: &arima {use: arima, period: 12, ar: 0, ma: 0, differences: 0, seasonal-ar: 0, seasonal-ma: 0}
                variance: garch
              stated: {<<: *chosen, fitter: {<<: *arima, seasonal-difference: true}}
            forecast: {horizon: 2}
            impulse: {horizon: 12, replicates: 50}
            """);

        Assert.Empty(summary.Failures);
        Assert.Equal(Responses("stated", "lo95").Length, Responses("chosen", "lo95").Length);

        // In a seasonal random walk a shock returns whole after a year, and not before.
        double[] responses = Responses("chosen", "response");
        Assert.Equal(Responses("stated", "response")[0], responses[0], tolerance: 0.05 * responses[0]);
        Assert.Equal(transform == "none" ? 0 : 1, responses[6] / responses[0], tolerance: 0.1);
        Assert.Equal(transform == "none" ? 1 : 2, responses[12] / responses[0], tolerance: 0.1);
    }

    [Fact]
    public void A_lagged_input_takes_a_variance_and_keeps_its_mean()
    {
        (double[] y, double[] x) = Lab.Arx(82);
        lab.Data([.. y[..80], double.NaN, double.NaN], x);

        RunSummary summary = lab.Run("""
            data: {file: data.csv, target: y, known: [x]}
            models:
              m: {fitter: {use: arima, ar: 1, ma: 0, differences: 0}, terms: [x(-2)], variance: [constant, garch]}
            forecast: {horizon: 2}
            impulse: {horizon: 1, replicates: 50}
            """);

        Assert.Empty(summary.Failures);
        Assert.Equal(
            lab.Numbers("forecasts", "model=m/constant", "mean"),
            lab.Numbers("forecasts", "model=m/garch", "mean"),
            (a, b) => Math.Abs(a - b) < 0.15);
        Assert.Equal(2, Responses("m/garch", "lo95").Length);
    }

    [Fact]
    public void A_start_far_from_the_mean_widens_no_interval()
    {
        var random = new RandomSource(1);
        double level = 25;
        lab.Data([.. Enumerable.Range(0, 200).Select(_ => level = 0.98 * level + random.NextNormal())]);

        lab.Run("""
            data: {file: data.csv, target: y}
            models:
              m:
                fitter: {use: arima, ar: 1, ma: 0, differences: 0}
                variance: [constant, garch]
                forecaster: monte-carlo
            forecast: {horizon: 1}
            """);

        // The noise is standard normal. GARCH holds a constant variance, so it loses little more than its penalty.
        Assert.All(lab.Table("forecasts"), row => Assert.InRange(row.Number("hi95") - row.Number("lo95"), 3.4, 4.5));
        double[] aic = lab.Numbers("models", "", "aic");
        Assert.InRange(aic[1] - aic[0], -6, 6);
    }

    private double[] Responses(string model, string column) => lab.Numbers("responses", $"model={model}", column);
}
