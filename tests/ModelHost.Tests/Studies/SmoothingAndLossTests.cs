namespace ModelHost.Tests.Studies;

public sealed class SmoothingAndLossTests : IDisposable
{
    private const string Sine = """
        data: {target: y, simulate: {length: 300, equations: {y: "1.5 * sin(y(-1)) + normal(0, 1)"}}}

        """;

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public void Lists_of_either_key_make_one_model_each() => Assert.Equal(
        ["a/reml/loss=squared", "a/reml/loss=huber", "a/gcv/loss=squared", "a/gcv/loss=huber"],
        lab.Read(Sine + "models: {a: {fitter: bruto, order: 1, smoothing: [reml, gcv], loss: [squared, huber]}}")
            .ModelNames);

    [Fact]
    public void A_named_selector_chooses_the_smoothness_unless_the_model_names_another_criterion()
    {
        lab.Run(Sine + """
            models:
              plain: {fitter: backfitting, order: 1}
              reml: {fitter: backfitting, order: 1, selector: aic, smoothing: reml}
              named: {fitter: backfitting, order: 1, selector: gcv}
              gcv: {fitter: backfitting, order: 1, smoothing: gcv}
            """);
        double Lambda(string model) => lab.Numbers("terms", $"model={model}", "smoothness")[0];

        Assert.Equal(Lambda("plain"), Lambda("reml"));
        Assert.Equal(Lambda("named"), Lambda("gcv"));
        Assert.NotEqual(Lambda("plain"), Lambda("named"));
    }

    [Theory]
    [InlineData("pspline", "lambda")]
    [InlineData("kernel", "bandwidth")]
    [InlineData("local-linear", "bandwidth")]
    public void The_reported_smoothness_gives_the_same_fit_as_an_option(string smoother, string option)
    {
        const string Model = "models: {a: {fitter: backfitting, order: 1, selector: gcv, smoother: ";
        lab.Run(Sine + Model + smoother + "}}");
        ResultRow term = lab.Table("terms")[0];
        double[] chosen = lab.Numbers("fitted", "", "fitted");

        lab.Run(Sine + Model + $"{{use: {smoother}, {option}: {term["smoothness"]}}}}}}}");

        Assert.Equal(option, term["smoothness_name"]);
        Assert.Equal(chosen, lab.Numbers("fitted", "", "fitted"), (a, b) => Math.Abs(a - b) < 1e-6);
    }

    [Theory]
    [InlineData("fitter: threshold, loss: huber", "fitter 'threshold' fits by squares only. Remove `loss`")]
    [InlineData("fitter: bruto, loss: hubert", "Did you mean 'huber'?")]
    [InlineData("fitter: bruto, smoothing: remel", "Did you mean 'reml'?")]
    [InlineData("fitter: bruto, smoother: kernel, smoothing: reml", "'kernel' has none. Write `smoothing: auto`")]
    public void A_key_that_cannot_be_honoured_is_refused(string keys, string cause) =>
        Assert.Contains(cause, lab.Refusal(Sine + $"models: {{a: {{order: 1, {keys}}}}}"));
}
