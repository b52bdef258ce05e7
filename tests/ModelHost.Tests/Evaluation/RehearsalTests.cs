using System.Text.Json.Nodes;
using ModelHost.Evaluation;
using ModelHost.Studies;

namespace ModelHost.Tests.Evaluation;

public sealed class RehearsalTests : IDisposable
{
    private const string Models = """
        models:
          last: {fitter: persistence}
          ar: {fitter: linear, order: 1, transform: [clean, auto-scale, {use: auto-deseason, period: 4}, auto-diff]}
          changing: {fitter: linear, order: 1, variance: garch}
          pool: {combine: [last, ar, changing], rehearse: 2, doubt: changing, variance-of: changing}
        """;

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData(0.25, 0.7, "garch")]
    [InlineData(0, 0, "constant")]
    public void A_variance_is_shared_only_where_it_changes(double alpha, double beta, string verdict)
    {
        var random = new RandomSource(1);
        (double variance, double error) = (1, 0);
        double[] y =
        [
            .. Enumerable.Range(0, 800).Select(_ =>
            {
                variance = 1 - alpha - beta + alpha * error * error + beta * variance;
                return error = Math.Sqrt(variance) * random.NextNormal();
            }),
        ];

        lab.Run($"{Data(y)}\n{Models}");

        Assert.Equal(verdict, lab.Table("diagnostics", "model=pool;check=variance").Single()["verdict"]);
        string saved = File.ReadAllText(Directory.GetFiles(lab.Out, "pool.json", SearchOption.AllDirectories)[0]);
        JsonNode ar = JsonNode.Parse(saved)["members"].AsArray().Single(member => $"{member["name"]}" == "ar");
        Assert.Equal(verdict == "garch", ar["variance"] is not null);
    }

    [Fact]
    public void Choices_in_a_backtest_see_only_the_past()
    {
        double[] y = Lab.Arx(80).Y;
        double[] From(double[] data)
        {
            lab.Run($"{Data(data)}\n{Models}\nbacktest: {{last: 20, refit: 5}}");
            return lab.Numbers("backtest", "model=pool", "median")[..11];
        }

        Assert.Equal(From(y), From([.. y[..70], .. Enumerable.Range(0, 10).Select(t => 1e6 * (1 + t % 4))]));
    }

    [Fact]
    public void Sharing_fits_and_paths_changes_no_figure()
    {
        StudyPlan study = lab.Read($"{Data(Lab.Arx(80).Y)}\n{Models}").Plan;
        var alone = new Trainer(study.Series.Get(0), 1, Workers.Serial);
        Trainer shared = alone with { Cache = new FitCache(study) };
        Training Train(Trainer trainer, int model) => trainer.Train(study.Models[model], ..60);
        var fold = new Fold(..60, [.. Enumerable.Range(59, 20)], Horizon: 3, End: 80);
        double[] Forecasts(Trainer trainer, int model) =>
        [
            .. new Holdout(trainer).Run(study.Models[model], fold, (paths, _) => paths.Prediction.Mean)
                .Result.Forecasts,
        ];

        Assert.All([0, 1, 3], model => Assert.Equal(Forecasts(alone, model), Forecasts(shared, model)));
        Assert.Same(Train(shared, 1), Train(shared, 1));
    }

    [Fact]
    public void A_saved_model_keeps_the_transforms_that_its_series_chose()
    {
        double[] y = [.. Lab.Arx(160).Y.Select((noise, t) => 100 + noise + 20 * Math.Sin(t / 8.0) + 5 * (t % 4))];
        y[50] = 1e6;

        lab.Run($$"""
            {{Data(y)}}
            models:
              m:
                fitter: theta
                intervals: wide
                transform:
                  [clean, sqrt, {use: auto-deseason, period: 4, multiplicative: true}, {use: auto-cycle, period: 50.27}]
            forecast: {horizon: 3}
            """);

        string saved = Directory.GetFiles(lab.Out, "m.json", SearchOption.AllDirectories).Single();
        Assert.Equal(2, lab.Table("diagnostics", "verdict=found").Length);
        Assert.Equal(
            lab.Numbers("forecasts", "", "hi95"),
            Lab.Host.LoadModel(saved).Forecast(3).Select(forecast => forecast.Summary.Interval95.Value.To));
    }

    [Theory]
    [InlineData("favour: ar", "need `rehearse`")]
    [InlineData("rehearse: 1, doubt: last", "'last' is not in `combine`")]
    [InlineData("rehearse: 1, doubt: ar, favour: ar", "in `favour` too")]
    public void Keys_that_cannot_work_are_refused(string keys, string cause) => Assert.Contains(
        cause, lab.Refusal($"{Data(Lab.Arx(80).Y)}\n{Models}\n  bad: {{combine: ar, {keys}}}"));

    [Fact]
    public void A_short_series_lowers_the_order_or_is_refused_with_a_way_out()
    {
        string study = $"{Data(Lab.Arx(30).Y)}\nmodels:\n  ar: {{fitter: linear, order: 20, rows-per-lag: 10}}\n";
        const string Long = "  long: {fitter: persistence, least-rows: 31}\n";

        Assert.Contains("`unsuited: skip`", lab.Refusal(study + Long));
        Assert.Empty(lab.Run($"{study}{Long}unsuited: skip").Failures);
        Assert.Equal(3, lab.Numbers("models", "model=ar", "order").Single());
    }

    private string Data(double[] y) => $"data: {{file: {Path.GetFileName(lab.Data(y))}, target: y}}";
}
