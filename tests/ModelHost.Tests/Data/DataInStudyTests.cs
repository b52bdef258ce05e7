namespace ModelHost.Tests.Data;

public sealed class DataInStudyTests : IDisposable
{
    private const string Models = "models: {last: {fitter: persistence}}\nforecast: {horizon: 1}\n";

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public void Each_series_is_forecast_on_its_own_calendar()
    {
        IEnumerable<string> rows = Enumerable.Range(1, 12).SelectMany(i =>
            new[] { $"north;01/{i:D2}/1990;{i * i},5", $"south;{i:D2}/03/1990;{(i == 4 ? "dry" : i % 5)}" });
        lab.Write("gauges.csv", "Gauges\nsite;date;flow\n" + string.Join('\n', rows));

        lab.Run("data: {file: gauges.csv, series: site, date-format: dmy, missing: dry, interpolate: true}\n" + Models);

        Assert.Equal(["1991-01", "1990-03-13"], lab.Table("forecasts").Select(row => row["time"]));
    }

    [Fact]
    public void A_fault_points_at_the_study_or_the_file_whichever_has_it()
    {
        lab.Write("y.csv", "year,y\n1993,4\n1992,0\n1991,2\n1990,1\n");

        Assert.StartsWith("study.yaml:1:27: unknown column", lab.Refusal("data: {file: y.csv, time: yr}\n" + Models));
        Assert.Contains("y.csv:3", lab.Refusal("data: {file: y.csv, transform: log}\n" + Models));
    }

    [Fact]
    public void A_study_may_keep_the_code_fence_that_it_was_copied_with()
    {
        lab.Write("y.csv", "year,y\n1990,1\n1991,2\n");

        Assert.StartsWith("study.yaml:2:27:", lab.Refusal($"```yaml\ndata: {{file: y.csv, time: yr}}\n{Models}```\n"));
    }
}
