namespace ModelHost.Tests.Execution;

public sealed class FailedPoolTests : IDisposable
{
    private const string Study = """
        unsuited: skip
        data: {file: data.csv, target: y}
        models:
          ar: {fitter: linear, order: 2}
          theta: {fitter: theta}
          long: {fitter: theta, least-rows: 500}
          unsuited: {combine: [long]}
        forecast: {horizon: 2}
        """;

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public void A_pool_is_skipped_where_all_its_members_are()
    {
        lab.Data(Lab.Arx(100).Y);

        Assert.Empty(lab.Run(Study).Failures);
        Assert.Equal("skipped", lab.Table("models", "model=unsuited").Single()["status"]);
    }

    [Fact]
    public void A_pool_never_lacks_a_forecast_in_silence_where_a_member_has_one()
    {
        // The rehearsal prefers the autoregression, which cannot forecast from just after a hole.
        double[] y = [.. Lab.Arx(100).Y.Select((value, t) => value + 10 * (t % 2))];
        y[^2] = double.NaN;
        lab.Data(y);

        RunSummary summary = lab.Read(Study, "omit=report", "models.p={combine: [theta, ar], rehearse: 1, keep: best}")
            .Run(new RunOptions { Folder = lab.Out }, TestContext.Current.CancellationToken);

        Assert.NotEqual(
            lab.Table("forecasts").Any(row => row["model"] == "p"),
            summary.Failures.Any(failure => failure.Model == "p"));
    }
}
