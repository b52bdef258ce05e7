namespace ModelHost.Tests.Execution;

/// <summary>Variants of a test stay apart in every table, and each gives what it gives alone.</summary>
public sealed class TestVariantTests : IDisposable
{
    private const string Simulation = """
        version: 1
        data: {target: y, simulate: {length: 100, replicates: 20, equations: {y: "0.6 * y(-1) + normal(0, 1)"}}}

        """;

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData("{use: mcleod-li, order: 5, filter: [0, 1]}", "filter=0", "filter=1")]
    [InlineData("{use: bds, distance: 0.5}, {use: bds, distance: 1.5}", "distance=0.5", "distance=1.5")]
    [InlineData("bds, {use: bds, filter: 1, distance: 2}", "distance=1; filter=default", "distance=2; filter=1")]
    [InlineData("{use: ori-f, order: [1, 1 to 2]}", "order=1", "order=1 to 2")]
    [InlineData("{use: ori-f, order: [1, 2]}", "", "")]
    public void Each_variant_has_a_row_and_a_label_of_its_own(string tests, string first, string second)
    {
        lab.Run($"{Simulation}tests: [{tests}]");

        string[] table = SimulationTable.Write(lab.Out, format: TableFormat.Csv).Trim().Split('\n')[1..];
        Assert.Equal([first, second], lab.Table("tests", "series=1").Select(row => row["options"]));
        Assert.Equal([first, second], lab.Table("summary-tests", "count=20").Select(row => row["options"]));
        Assert.Equal(2, table.DistinctBy(line => line.Split(',')[0]).Count());
    }

    [Fact]
    public void A_variant_that_draws_random_numbers_gives_what_it_gives_alone()
    {
        string study = Simulation.Replace("replicates: 20", "replicates: 2");
        lab.Run(study + "tests: [{use: bispectrum, fractile: 0.7}]");
        double[] alone = lab.Numbers("tests", "term=linearity", "p_value");

        lab.Run(study + "tests: [{use: bispectrum, fractile: [0.8, 0.7]}]");

        Assert.Equal(alone, lab.Numbers("tests", "term=linearity;options=fractile=0.7", "p_value"));
    }

    [Fact]
    public void Variants_on_residuals_are_separate_measures()
    {
        lab.Run(Simulation + """
            models: {far: {fitter: linear, terms: [y(-9)]}}
            tests: [{use: ljung-box, order: 6, filter: [0, 1], on: residuals}]
            """);

        double[] rates =
        [
            .. lab.Numbers("summary-truth", "measure=rejected05(ljung-box/filter=0)", "mean"),
            .. lab.Numbers("summary-truth", "measure=rejected05(ljung-box/filter=1)", "mean"),
        ];
        Assert.Equal(lab.Numbers("summary-tests", "model=far", "rejected05"), rates);
        Assert.InRange(rates[0], 0.9, 1);
        Assert.InRange(rates[1], 0, 0.25);
    }

    [Fact]
    public void Each_variant_has_its_own_strongest_delay_curves_and_failure()
    {
        lab.Run(Simulation + """
            tests:
              - {use: tar-f, order: 2, delay: 1 to 2, start: [20, 30]}
              - {use: local-regression, order: 1, window: [30, 50]}
              - {use: ljung-box, order: [500, 5]}
            """);

        ResultRow[] strongest = lab.Table("tests", "series=1;message=strongest delay");
        Assert.Equal(["start=20", "start=30"], strongest.Select(row => row["options"]));
        Assert.NotEqual(
            lab.Numbers("curves", "series=1;term=y(-1) (window=30)", "estimate"),
            lab.Numbers("curves", "series=1;term=y(-1) (window=50)", "estimate"));
        Assert.Equal("order=500", Assert.Single(lab.Table("tests", "series=1;p_value="))["options"]);
    }

    [Fact]
    public void An_order_that_fails_on_a_short_series_is_not_mixed_with_the_next()
    {
        var random = new RandomSource(1);
        IEnumerable<string> Rows(string name, int count) =>
            Enumerable.Range(1, count).Select(t => $"{name},{t},{(int)(1000 * random.NextDouble())}");
        lab.Write("panel.csv", string.Join('\n', ["id,t,y", .. Rows("long", 200), .. Rows("short", 30)]));

        lab.Run("""
            version: 1
            data: {file: panel.csv, series: id, time: t, target: y}
            tests: [{use: ljung-box, order: [40, 5]}]
            """);

        Assert.Equal([("40", "1"), ("5", "2")], lab.Table("summary-tests").Select(row => (row["order"], row["count"])));
    }
}
