namespace ModelHost.Tests.Reporting;

public sealed class TypedFindingTests : IDisposable
{
    private readonly Lab lab = new();

    [Fact]
    public void A_leading_model_that_explodes_in_the_backtest_is_named()
    {
        // Growth of 50% a row, which stops where the backtest starts.
        var random = new Random(1);
        lab.Data([.. Enumerable.Range(0, 42).Select(t => Math.Pow(1.5, Math.Min(t, 29)) * (100 + random.Next(3)))]);

        string report = Report("""
            data: {file: data.csv, target: y}
            models: {growth: {fitter: linear, order: 1, transform: log}}
            backtest: {last: 12, horizon: 12, refit: 12}
            """);

        Assert.Contains("<code>growth</code> exploded in the backtest. Its mean forecast", report);
        ResultRow runaway = lab.Table("diagnostics").Single(row => row["check"] == "runaway");
        Assert.Equal(lab.Table("backtest").Max(row => row.Number("mean")), runaway.Number("value"));
    }

    [Theory]
    [InlineData(false, "none")]
    [InlineData(true, "diff")]
    public void An_automatic_transform_is_named_by_what_it_did(bool isWalk, string applied)
    {
        var random = new Random(2);
        double level = 0;
        lab.Data([.. Enumerable.Range(0, 200).Select(_ => level = (isWalk ? level : 0) + random.NextDouble())]);

        string report = Report("""
            data: {file: data.csv, target: y, transform: auto-diff}
            tests: [keenan]
            models: {ar: {fitter: linear, order: 1}}
            """);

        Assert.Equal(
            [applied, applied],
            lab.Table("diagnostics").Where(row => row["check"] == "transforms").Select(row => row["verdict"]));
        Assert.Equal(isWalk, report.Contains("after diff", StringComparison.Ordinal));
        Assert.DoesNotContain("after auto-diff", report);
    }

    public void Dispose() => lab.Dispose();

    private string Report(string study)
    {
        lab.Read(study).Run(new RunOptions { Folder = lab.Out });
        return File.ReadAllText(Path.Combine(lab.Out, "report.html"));
    }
}
