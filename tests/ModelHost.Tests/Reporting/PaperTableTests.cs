using ModelHost.Results;
using static System.FormattableString;

namespace ModelHost.Tests.Reporting;

public sealed class PaperTableTests : IDisposable
{
    private const string Models = """
        models: {naive: {fitter: persistence}, ar: {fitter: linear, order: 1}}
        backtest: {last: 40, horizon: 2, scores: smape}
        """;

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public void One_series_is_set_by_step_with_its_tests()
    {
        lab.Data(Noise(1));
        lab.Run($"data: {{file: data.csv, target: y}}\n{Models}");

        ResultRow ar = Csv(new() { Measure = "smape" })[1];
        string text = new PaperTable().Write(lab.Out);

        double[] scores = lab.Numbers("scores", "model=ar", "smape");
        Assert.Equal([scores[1], scores.Average()], [ar.Number("2"), ar.Number("all")], Close);
        Assert.Equal(
            lab.Numbers("comparisons", "model=ar;loss=smape;step=1", "dm_p_value")[0], ar.Number("1 p_value"), 3);
        Assert.Matches(@"\| ar .* \*\*0\.\d+\*\*†", text);
        Assert.Contains("Mean absolute scaled error by the steps ahead. The best is in bold.", text);
    }

    [Fact]
    public void Many_series_are_compared_across_series()
    {
        IEnumerable<string> rows =
            from id in Enumerable.Range(1, 8)
            from point in Noise(id).Index()
            select Invariant($"s{id},{point.Index + 1},{id * point.Item}");
        lab.Write("data.csv", $"id,t,y\n{string.Join('\n', rows)}");
        lab.Run($"data: {{file: data.csv, series: id, target: y}}\n{Models}");

        ResultRow summary = Assert.Single(lab.Table("summary-comparisons", "model=ar;measure=mase"));
        double[] MeansOf(string model) => [.. lab.Table("scores", $"model={model}").GroupBy(row => row["series"])
            .Select(series => series.Average(row => row.Number("mase")))];
        double logRatio = MeansOf("ar").Zip(MeansOf("naive"), (a, b) => Math.Log(a / b)).Average();

        Assert.Equal((8, 8, 1), (summary.Number("count"), summary.Number("wins"), summary.Number("mean_rank")));
        Assert.Equal(2.0 / 256, summary.Number("p_value"), 12);
        Assert.Equal(Math.Exp(logRatio), summary.Number("relative"), 10);
        Assert.Equal(1.959964 / Math.Sqrt(8), summary.Number("critical_distance"), 5);
        Assert.Equal(MeansOf("ar").Average(), Csv(new())[1].Number("all"), 3);
        Assert.Equal(MeansOf("ar"), Csv(new() { By = TableAxis.Series }).Select(row => row.Number("ar")), Close);
        Assert.Contains("Use --by step", Refusal(new() { By = TableAxis.Scenario }));
        Assert.Contains("Did you mean 'smape'?", Refusal(new() { Measure = "smap" }));
    }

    [Fact]
    public void Power_is_adjusted_to_the_null_of_the_same_length()
    {
        lab.Run("""
            data:
              target: y
              simulate:
                length: [30, 60]
                replicates: 100
                parameters: {b: [0, 0.4]}
                equations: {y: "b * min(y(-1)^2, 4) + normal(0, 1)"}
            tests: {use: keenan, order: 1}
            """);
        double[] PValues(string scenario) =>
            [.. lab.Table("tests").Where(row => row["series"].StartsWith(scenario, StringComparison.Ordinal))
                .Select(row => row.Number("p_value"))];
        double critical = PValues("length=60/b=0/").Order().ElementAt(5);

        ResultRow power = Assert.Single(Csv(new() { Null = "b=0" }));

        Assert.Equal((0.05, 0.05), (power.Number("length=30/b=0"), power.Number("length=60/b=0")));
        Assert.Equal(PValues("length=60/b=0.4/").Count(p => p < critical) / 100.0, power.Number("length=60/b=0.4"), 2);
        Assert.Contains("unknown scenario 'b=1'", Refusal(new() { Null = "b=1" }));
    }

    [Fact]
    public void Tied_p_values_count_by_the_fraction_that_makes_the_size_exact()
    {
        double[] underNull = [.. Enumerable.Repeat(0.0, 20), .. Enumerable.Repeat(0.5, 80)];

        Assert.Equal(0.05, AdjustedPower.Power(underNull, underNull, 0.05), 12);
        Assert.Equal(0.25, AdjustedPower.Power([0, 0], underNull, 0.05), 12);
    }

    [Fact]
    public void The_error_of_a_true_linear_model_falls_as_one_over_the_length()
    {
        lab.Run("""
            data: {simulate: {length: [50, 200, 800], replicates: 150, equations: {y: "0.5 * y(-1) + normal(0, 1)"}}}
            models: {ar: {fitter: linear, order: 1}}
            omit: [fitted, saved-models]
            """);

        Assert.InRange(Assert.Single(Csv(new() { Measure = "slope" })).Number("slope"), -1.12, -0.88);
    }

    private static bool Close(double a, double b) => Math.Abs(a - b) < 0.001;

    private static double[] Noise(int seed)
    {
        var random = new RandomSource(seed);
        return [.. Enumerable.Range(0, 100).Select(_ => 20 + random.NextNormal())];
    }

    private ResultRow[] Csv(PaperTable table)
    {
        lab.Write("out/table.csv", (table with { Format = TableFormat.Csv }).Write(lab.Out));
        return lab.Table("table");
    }

    private string Refusal(PaperTable table) => Assert.Throws<InputException>(() => table.Write(lab.Out)).Message;
}
