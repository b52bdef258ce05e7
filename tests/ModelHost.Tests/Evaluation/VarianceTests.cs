namespace ModelHost.Tests.Evaluation;

public sealed class VarianceTests : IDisposable
{
    private const string Data = "data: {file: data.csv, target: y}\n";

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    // R 4.2, fGarch 4022.89: garchFit(~ garch(1, 1), e, include.mean = FALSE, cond.dist = "QMLE") and its predict,
    // for e the centred daily changes of the temperature.
    [Fact]
    public void Garch_gives_the_estimates_and_forecasts_of_fGarch()
    {
        lab.Run($$$"""
            data: {file: '{{{Repository.PathOf("examples/data/ice-river.csv")}}}', target: temp, transform: diff}
            models:
              m:
                fitter: {use: arima, ar: 0, ma: 0, differences: 0, period: 1}
                variance: garch
                intervals: plug-in
                forecaster: {use: monte-carlo, paths: 100000}
            forecast: {horizon: 1}
            """);
        ResultRow[] garch = lab.Table("coefficients")[^3..];
        ResultRow forecast = lab.Table("forecasts")[0];

        double[] estimates = [0.11987719, 0.12332271, 0.86868461], errors = [0.059388, 0.029253, 0.030150];
        Assert.Equal(estimates, garch.Select(row => row.Number("estimate")), (a, b) => Math.Abs(a / b - 1) < 2e-3);
        Assert.Equal(errors, garch.Select(row => row.Number("std_error")), (a, b) => Math.Abs(a / b - 1) < 0.03);
        Assert.Equal(4.029756, lab.Numbers("fitted", "", "scale")[^1], 2e-3);
        Assert.Equal(3.915615, (forecast.Number("hi95") - forecast.Number("lo95")) / 2 / 1.96, 0.05);
    }

    [Theory]
    [InlineData("pspline")]
    [InlineData("local-linear")]
    [InlineData("supersmoother")]
    public void A_smooth_variance_finds_the_scale_and_evens_out_the_coverage(string smoother)
    {
        lab.Run($$$"""
            data:
              target: y
              simulate: {length: 2400, equations: {y: "0.5 * y(-1) + exp(0.8 * tanh(y(-1))) * normal(0, 1)"}}
            models:
              m:
                fitter: linear
                order: 1
                smoother: {{{smoother}}}
                variance: [constant, smooth]
                forecaster: {use: bootstrap, paths: 300}
            backtest: {last: 1200}
            """);

        ResultRow[] curve = [.. lab.Table("curves", "kind=scale").Where(row => Math.Abs(row.Number("x")) < 2)];
        Assert.NotEmpty(curve);
        Assert.All(curve, row => Assert.Equal(0.8 * Math.Tanh(row.Number("x")), Math.Log(row.Number("estimate")), 0.2));
        Assert.All(lab.Numbers("coverage", "model=m/smooth", "coverage80"), held => Assert.InRange(held, 0.73, 0.87));
        Assert.InRange(lab.Numbers("coverage", "model=m/constant;level=high", "coverage80")[0], 0, 0.65);
    }

    [Theory]
    [InlineData("fitter: linear, order: 1, terms: x, variance: garch")]
    [InlineData("fitter: {use: threshold, replicates: 0}, order: 1, variance: garch, transform: [log, diff]")]
    [InlineData("fitter: exponential-smoothing, variance: garch")]
    [InlineData("fitter: exponential-smoothing, variance: smooth")]
    [InlineData("fitter: bruto, order: 2, variance: {use: smooth, by: x(-4)}")]
    public void Any_mean_takes_any_variance_and_its_saved_model_carries_on_as_the_backtest_did(string model)
    {
        (double[] y, double[] x) = Lab.Arx(130);
        y = [.. y.Select((value, t) => t is 40 or 121 ? double.NaN : 20 + (value - 20) * (1 + t / 15 % 2 * 2))];
        lab.Data(y, x);
        string rest = $"models: {{m: {{{model}}}}}\n";
        lab.Run("data: {file: data.csv, target: y, known: x, to: 115}\nforecast: {horizon: 2}\n" + rest, into: "early");
        lab.Run("data: {file: data.csv, target: y, known: x}\nbacktest: {start: 116, horizon: 2}\n" + rest);

        TrainedModel saved = Lab.Host.LoadModel(lab.PathOf("early/models/m.json"));
        static IEnumerable<double> Tops(TrainedModel model) =>
            model.Forecast(2).Select(f => f.Summary.Interval95.Value.To);

        Assert.Equal(lab.Numbers("backtest", "origin=115", "hi95"), Tops(saved));
        string newer = lab.Data([.. y[..127], double.NaN, double.NaN], x);
        Assert.Equal(lab.Numbers("backtest", "origin=127", "hi95"), Tops(saved.On(newer)));
    }

    [Fact]
    public void Tests_and_the_ranking_see_what_the_variance_explains()
    {
        // From a file, since a simulation would be ranked by its true mean.
        lab.SimulateInto("data.csv", """
            data:
              simulate:
                length: 800
                equations: {h: 0.05 + 0.25 * y(-1)^2 + 0.7 * h(-1), y: "sqrt(h) * normal(0, 1)"}
            """);
        RunSummary summary = lab.Run("""
            data: {file: data.csv, target: y}
            tests: [{use: mcleod-li, on: residuals}]
            models: {m: {fitter: linear, order: 1, variance: [constant, garch]}}
            """);

        ResultRow[] rows = lab.Table("fitted", "model=m/garch");
        double meanSquare = rows.Average(row => Math.Pow(row.Number("residual") / row.Number("scale"), 2));
        double deviance = rows.Length * Math.Log(meanSquare) + rows.Sum(row => 2 * Math.Log(row.Number("scale")));
        Assert.InRange(lab.Numbers("tests", "model=m/constant", "p_value")[0], 0, 1e-6);
        Assert.InRange(lab.Numbers("tests", "model=m/garch", "p_value")[0], 0.05, 1);
        Assert.Equal("m/garch", summary.Ranking[0].Name);
        Assert.Equal(deviance + 4 * Math.Log(rows.Length), summary.Ranking[0].Value.Value, 1e-8);
    }

    [Theory]
    [InlineData("variance: garhc", "unknown variance 'garhc'. Did you mean 'garch'?")]
    [InlineData("variance: {use: smooth, by: y}", "reads the value being predicted")]
    [InlineData("variance: {use: smooth, by: z(-1)}", "unknown column 'z'")]
    public void A_variance_that_cannot_be_is_refused(string key, string cause)
    {
        lab.Data(Lab.Arx(60).Y);

        Assert.Contains(cause, lab.Refusal(Data + $"models: {{m: {{fitter: linear, order: 1, {key}}}}}"));
    }

    [Fact]
    public void Too_few_rows_fail_only_the_model_with_the_variance()
    {
        lab.Data(Lab.Arx(15).Y);

        lab.Run(Data + "models: {m: {fitter: linear, order: 1, variance: [constant, garch]}}");

        Assert.Equal(["ok", "failed"], lab.Table("models").Select(row => row["status"]));
        Assert.Contains("garch needs 30 residuals, and the fit leaves 14", lab.Table("models")[1]["message"]);
    }
}
