namespace ModelHost.Tests.Evaluation;

public sealed class WideIntervalTests : IDisposable
{
    private const string Data = "data: {file: data.csv, target: y}\n";

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    // Persistence takes white noise for a random walk, whose spread grows with the root of the step.
    [Theory]
    [InlineData("m: {fitter: persistence, intervals: wide}")]
    [InlineData("a: {fitter: persistence}, b: {fitter: persistence}, m: {combine: [a, b], intervals: wide}")]
    public void The_ratio_is_that_of_the_real_errors_to_the_expected_ones(string models)
    {
        lab.Data(Noise(800));

        lab.Run(Data + $"models: {{{models}}}\nforecast: {{horizon: 4}}");

        Assert.Equal(Enumerable.Range(1, 4).Average(step => 1 / Math.Sqrt(step)), Ratio(), 0.07);
    }

    [Fact]
    public void A_wild_value_is_left_out_of_the_ratio()
    {
        double[] y = Noise(400);
        y[350] = 1e4;
        lab.Data(y);

        lab.Run(Data + """
            models: {m: {fitter: linear, order: 1, transform: clean, intervals: wide}}
            forecast: {horizon: 1}
            """);

        Assert.Equal(1, Ratio(), 0.15);
    }

    [Theory]
    [InlineData("1", -0.01, 0.03)]
    [InlineData("exp(trend() / 50)", 0.04, 0.2)]
    public void They_gain_on_adjusted_ones_where_the_noise_grows(string scale, double least, double most)
    {
        lab.Run($$$"""
            data:
              target: y
              simulate: {length: 90, replicates: 100, burn-in: 0, equations: {y: "{{{scale}}} * normal(0, 1)"}}
            models: {m: {fitter: linear, order: 1, intervals: [adjusted, wide]}}
            backtest: {last: 10, horizon: 1, refit: never}
            omit: [fitted, curves, saved-models, backtest, report]
            """);
        double Coverage(string kind) => lab.Numbers("summary-scores", $"model=m/intervals={kind}", "coverage95")[0];

        Assert.InRange(Coverage("wide") - Coverage("adjusted"), least, most);
    }

    [Fact]
    public void Counts_stay_whole_and_never_negative()
    {
        lab.Data([.. Noise(60).Select(noise => Math.Floor(Math.Exp(noise)))]);

        lab.Run(Data + """
            models: {m: {fitter: linear, order: 1, family: poisson, intervals: wide}}
            forecast: {horizon: 3, levels: [99]}
            """);

        Assert.Equal([0, 0, 0], lab.Numbers("forecasts", "", "lo99"));
        Assert.All(lab.Numbers("forecasts", "", "hi99"), limit => Assert.True(limit > 2 && double.IsInteger(limit)));
    }

    [Fact]
    public void A_model_that_cannot_be_rehearsed_keeps_its_adjusted_intervals_and_says_so()
    {
        lab.Data(Noise(12));
        string Study(string intervals) =>
            Data + $"models: {{m: {{fitter: linear, order: 4, intervals: {intervals}}}}}\nforecast: {{horizon: 2}}";

        lab.Run(Study("adjusted"), into: "adjusted");
        lab.Run(Study("wide"));

        Assert.Equal(
            File.ReadAllText(lab.PathOf("adjusted/forecasts.csv")), File.ReadAllText(lab.PathOf("out/forecasts.csv")));
        Assert.Contains("could not be rehearsed", lab.Table("models")[0]["message"]);
        Assert.Equal(
            lab.Numbers("forecasts", "", "hi95"),
            Lab.Host.LoadModel(lab.PathOf("out/models/m.json")).Forecast(2).Select(f => f.Summary.Interval95.Value.To));
    }

    private static double[] Noise(int count)
    {
        var random = new RandomSource(1);
        return [.. Enumerable.Range(0, count).Select(_ => random.NextNormal())];
    }

    private double Ratio() => lab.Numbers("choices", "model=m;candidate=rehearsed", "score").Single();
}
