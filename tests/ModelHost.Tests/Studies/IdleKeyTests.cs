namespace ModelHost.Tests.Studies;

/// <summary>Keys with no effect. The sweep checks that removing them changes no forecast.</summary>
public sealed class IdleKeyTests : IDisposable
{
    private const string Data = "data: {file: data.csv, target: y, known: [x]}\n";

    private readonly Lab lab = new();

    public IdleKeyTests() => lab.Data(Lab.Arx(100).Y);

    public static TheoryData<string> Examples => ExampleTests.Examples;

    public void Dispose() => lab.Dispose();

    [Fact]
    public void Each_is_named_with_its_place_and_the_study_runs()
    {
        const string Study = Data + """
            models:
              b: {fitter: linear, order: 1, smoother: [kernel, pspline]}
              c: {fitter: theta, intercept: false}
            """;

        Assert.Equal(
            [
                "3:33 model 'b': `smoother` has no effect, since fitter 'linear' has nothing to smooth. "
                + "Its list makes copies of one model",
                "4:22 model 'c': `intercept` has no effect, since fitter 'theta' ignores it",
            ],
            lab.Read(Study).Warnings.Select(one => $"{one.Place.Line}:{one.Place.Column} {one.Message}"));
        Assert.Empty(lab.Run(Study).Failures);
    }

    [Theory]
    [InlineData("fitter: persistence, order: 3, terms: [x], selector: aic", "order terms selector")]
    [InlineData("fitter: linear, order: 2, smoothing: gcv, selector: aic, variance: garch", "smoothing selector")]
    [InlineData("fitter: linear, order: 2, smoother: kernel, selector: aic, variance: smooth", "")]
    [InlineData("fitter: linear, order: 1 to 2, selector: aic, rows-per-lag: 5", "")]
    [InlineData("fitter: linear, terms: [x], rows-per-lag: 5", "rows-per-lag")]
    [InlineData("fitter: linear, order: 1, forecaster: skeleton, intervals: wide", "intervals")]
    [InlineData("fitter: linear, order: 1, forecaster: [skeleton, bootstrap], intervals: wide", "")]
    [InlineData("fitter: [linear, bruto], order: 1, smoother: kernel", "")]
    [InlineData("fitter: [linear, bruto], order: 1, smoother: [kernel, pspline]", "smoother")]
    [InlineData("fitter: bruto, terms: [linear(x), trend()], smoother: kernel", "smoother")]
    [InlineData("fitter: {use: ace, transform-response: true}, terms: [linear(x)], smoother: kernel", "")]
    [InlineData("fitter: {use: arima, ar: 1, ma: 0, differences: 0}, selector: aic", "selector")]
    [InlineData("fitter: {use: arima, ar: 1, ma: 0, differences: 1}, selector: aic", "")]
    [InlineData("fitter: {use: arima, seasonal-ma: 0 to 1}", "seasonal-ma")]
    [InlineData("fitter: {use: arima, seasonal-ma: 0 to 1, period: [1, 7]}", "")]
    [InlineData("fitter: {use: smooth-transition, location: 20, trim: 0.2}, order: 1", "trim")]
    [InlineData("fitter: theta, forecaster: {use: bootstrap, out-of-range: clamp, max-redraws: 3}", "max-redraws")]
    public void A_key_is_idle_if_nothing_in_the_model_uses_it(string model, string keys) =>
        Assert.Equal(keys, IdleIn($"models: {{m: {{{model}}}}}"));

    [Theory]
    [InlineData("models: {a: &a {fitter: bruto, order: 1, smoother: kernel}, b: {<<: *a, fitter: linear}}", "")]
    [InlineData("models: {a: {fitter: theta}, p: {combine: [a], weights: errors}}", "weights")]
    [InlineData("models: {a: {fitter: theta}, p: {combine: [a], rehearse: 1, variance-of: a}}", "variance-of")]
    [InlineData("tests: [ljung-box]\nforecast: {horizon: 2}", "forecast")]
    public void Shared_keys_pools_and_sections_are_judged_too(string study, string keys) =>
        Assert.Equal(keys, IdleIn(study));

    [Fact]
    public void A_fitter_that_says_nothing_is_taken_to_use_every_key()
    {
        string study = lab.Write(
            "study.yaml", Data + "models: {m: {fitter: random-forest, order: 2, smoother: kernel, selector: aic}}");

        Assert.Empty(Lab.CreateHost(Repository.PathOf("examples/rivals/forest.py")).Read(study).Warnings);
    }

    [Theory]
    [MemberData(nameof(Examples))]
    public void No_example_has_one(string example) =>
        Assert.Empty(Lab.Host.Read(Repository.PathOf($"examples/{example}")).Warnings);

    [Fact]
    public void Nor_has_the_study_that_auto_writes() => Assert.Empty(Lab.Host.Auto(
        Repository.PathOf("examples/data/lynx.csv"),
        new() { Folder = lab.Out },
        TestContext.Current.CancellationToken).Warnings);

    [Fact]
    public void A_test_without_a_bootstrap_has_no_use_for_replicates() =>
        Assert.Equal("replicates", IdleIn("tests: [{use: local-regression, replicates: 99}]"));

    private string IdleIn(string study) =>
        string.Join(' ', lab.Read(Data + study).Warnings.Select(warning => warning.Message.Split('`')[1]));
}
