namespace ModelHost.Tests.Studies;

/// <summary>What the options, the calendar and the categories rule out is refused before any fit.</summary>
public sealed class ExpansionCheckTests : IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData(12_000, 5000, "linear, terms: [factor(x)]", "5000 different values in 12000 rows", "limit is 2000")]
    [InlineData(100, 60, "linear, terms: [factor(x)]", "60 different values", "limit is 50")]
    [InlineData(4000, 900, "backfitting, terms: [factor(x) * y(-1)]", "900 curves", "limit of 800")]
    [InlineData(4000, 1200, "linear, terms: [factor(x), factor(x) * y(-1)]", "2399 terms", "limit of 2000")]
    [InlineData(42, 20, "linear, terms: [factor(x), factor(x) * y(-1)]", "needs 43 rows", "has 42")]
    [InlineData(100, 2, "{use: ace, transform-response: true}, order: 1, loss: huber", "least squares", "`loss`")]
    public void The_limit_is_named(int rows, int levels, string model, string cause, string limit)
    {
        string refusal = lab.Refusal(Study(rows, levels, model));

        Assert.StartsWith("study.yaml:2:10: model 'm': ", refusal);
        Assert.Contains(cause, refusal);
        Assert.Contains(limit, refusal);
    }

    [Fact]
    public void Linear_terms_are_no_curves() =>
        Assert.Single(lab.Read(Study(4000, 900, "backfitting, terms: [linear(factor(x) * y(-1))]")).ModelNames);

    [Fact]
    public void A_simulated_factor_is_counted_too() => Assert.Contains("too many for a factor", lab.Refusal("""
        data: {target: y, known: [x], simulate: {length: 50, equations: {x: "normal(0, 1)", y: "normal(0, 1)"}}}
        models: {m: {fitter: linear, terms: [factor(x)]}}
        """));

    [Fact]
    public void A_study_that_skips_unsuited_models_is_not_refused() =>
        Assert.Single(lab.Read(Study(100, 60, "linear, terms: [factor(x)]"), "unsuited=skip").ModelNames);

    private string Study(int rows, int levels, string model)
    {
        lab.Data(Lab.Arx(rows).Y, [.. Enumerable.Range(0, rows).Select(row => (double)(row % levels))]);
        return $"data: {{file: data.csv, target: y, known: [x]}}\nmodels: {{m: {{fitter: {model}}}}}";
    }
}
