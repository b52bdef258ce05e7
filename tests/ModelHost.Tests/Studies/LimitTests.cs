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
    [InlineData("backfitting")]
    [InlineData("bruto")]
    [InlineData("ace")]
    [InlineData("best-subset")]
    [InlineData("single-index")]
    [InlineData("functional-coefficient")]
    [InlineData("threshold")]
    [InlineData("smooth-transition")]
    [InlineData("expar")]
    public void A_nonlinear_model_of_2000_terms_is_refused(string fitter) => Assert.All(
        ["2000", "1 to 2000"],
        order => Assert.Equal(
            "study.yaml:2:10: model 'm': its 2000 terms pass the limit of 400 for a nonlinear model. "
            + "Lower the `order`, or list the lags that matter in `terms`",
            lab.Refusal(Data + $"models: {{m: {{fitter: {fitter}, order: {order}}}}}")));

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
}
