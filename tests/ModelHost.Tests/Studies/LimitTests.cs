namespace ModelHost.Tests.Studies;

/// <summary>A study that is very large either runs, or is refused in one line before any fit.</summary>
public sealed class LimitTests : IDisposable
{
    private const string Data = """
        data: {target: y, simulate: {length: 5000, equations: {y: "0.5 * y(-1) - 0.3 * y(-3) + normal(0, 1)"}}}

        """;

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData("bootstrap", "forecast: {horizon: 100}")]
    [InlineData("monte-carlo", "forecast: {horizon: 1}\nbacktest: {last: 100, horizon: 100}")]
    public void Too_many_paths_are_refused_with_the_most_that_are_allowed(string forecaster, string horizon)
    {
        string Study(int paths) => $$"""
            {{Data}}models: {m: {fitter: linear, order: [1, 2], forecaster: {use: {{forecaster}}, paths: {{paths}} } } }
            {{horizon}}
            """;

        Assert.Equal(
            "study.yaml:2:10: model 'm': 1000001 paths of 100 values each (steps times targets) pass the limit of "
            + "100,000,000 values. Shorten the horizon, or have the forecaster draw at most 1000000 paths",
            lab.Refusal(Study(1_000_001)));
        Assert.Equal(2, lab.Read(Study(1_000_000)).ModelNames.Count);
    }

    [Fact]
    public void A_linear_model_finds_its_order_among_2000()
    {
        Assert.Empty(lab.Run(Data + "models: {m: {fitter: linear, order: 1 to 2000}}").Failures);

        Assert.Equal([3], lab.Numbers("models", "", "order"));
    }

    [Theory]
    [InlineData("backfitting", 800)]
    [InlineData("bruto", 1500)]
    [InlineData("ace", 800)]
    [InlineData("best-subset", 800)]
    [InlineData("single-index", 800)]
    [InlineData("{use: functional-coefficient, by: y(-1)}", 800)]
    public void Curves_are_refused_past_the_limit_of_their_fitter(string fitter, int most)
    {
        Assert.Single(lab.Read(Model(fitter, $"{most}")).ModelNames);
        Assert.All(
            [$"{most + 1}", $"1 to {most + 1}"],
            order => Assert.Equal(
                $"study.yaml:2:10: model 'm': its {most + 1} curves pass this fitter's limit of {most}. "
                + "Lower the `order`, list the lags that matter in `terms`, or write some as linear(...)",
                lab.Refusal(Model(fitter, order))));
    }

    [Theory]
    [InlineData("threshold", "416", "417")]
    [InlineData("threshold", "1 to 416", "1 to 2000")]
    [InlineData("smooth-transition", "416", "2000")]
    [InlineData("expar", "1 to 163", "1 to 164")]
    public void A_vast_search_of_regimes_is_refused_with_advice_that_works(string fitter, string within, string past)
    {
        Assert.Single(lab.Read(Model(fitter, within)).ModelNames);
        Assert.Contains("Give one `order` and one threshold variable in `by`", lab.Refusal(Model(fitter, past)));
        Assert.Single(lab.Read(Model($"{{use: {fitter}, by: y(-1)}}", "1500")).ModelNames);
    }

    [Theory]
    [InlineData("tests: [{use: tar-f, delay: 1 to 100000000}]", "at most 1000, not '100000000'")]
    [InlineData("tests: [{use: [tar-f, cusum], order: [1, 2], delay: -9000 to 3}]", "not '-9000'")]
    [InlineData("tests: [{use: tar-f, start: 2 to 100000000}]", "the limit of 10000 combinations")]
    [InlineData("models: {m: {fitter: threshold, order: 1}}", "the limit of 2000 items")]
    public void A_vast_range_is_one_fault(string study, string cause)
    {
        study = study.Replace("threshold", "{use: threshold, delay: 1 to 100000000}");

        Assert.Contains(cause, Assert.Single(lab.Refusal(Data + study).Split('\n')));
    }

    [Fact]
    public void Thousands_of_faulty_combinations_give_a_few_lines()
    {
        string delays = string.Join(", ", Enumerable.Range(1001, 3000));

        Assert.InRange(lab.Refusal(Data + $"tests: [{{use: tar-f, delay: [{delays}]}}]").Split('\n').Length, 1, 10);
    }

    private static string Model(string fitter, string order) =>
        Data + $"models: {{m: {{fitter: {fitter}, order: {order}}}}}";
}
