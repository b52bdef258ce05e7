using MathNet.Numerics.LinearRegression;

namespace ModelHost.Tests.Evaluation;

public sealed class BacktestTests : IDisposable
{
    private const string Data = "data: {file: data.csv, target: y, known: x}\n";

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData("refit: never", 45, 0, 40)]
    [InlineData("refit: 4", 44, 0, 44)]
    [InlineData("refit: 4", 47, 0, 44)]
    [InlineData("refit: 1, window: 20", 47, 27, 47)]
    public void A_fold_equals_a_fit_by_hand_on_the_same_rows(string scheme, int origin, int first, int last)
    {
        (double[] y, double[] x) = Lab.Arx(60);
        lab.Data(y, x);
        lab.Run(Data + $$"""
            models: {arx: {fitter: linear, terms: [y(-1), x, x(-1)], forecaster: skeleton} }
            backtest: {start: 41, horizon: 2, {{scheme}}}
            """);

        // Times count from 1, so the origin is the row before index `origin`.
        int[] rows = [.. Enumerable.Range(first + 1, last - first - 1)];
        double[] b = MultipleRegression.QR(
            [.. rows.Select(t => new[] { y[t - 1], x[t], x[t - 1] })], rows.Select(t => y[t])
                .ToArray(), intercept: true);
        double one = b[0] + b[1] * y[origin - 1] + b[2] * x[origin] + b[3] * x[origin - 1];
        double two = b[0] + b[1] * one + b[2] * x[origin + 1] + b[3] * x[origin];

        ResultRow[] forecasts = lab.Table("backtest", $"origin={origin}");
        Assert.Equal(one, forecasts[0].Number("mean"), 9);
        Assert.Equal(two, forecasts[1].Number("mean"), 9);
        Assert.Equal(($"{origin + 2}", y[origin + 1]), (forecasts[1]["time"], forecasts[1].Number("actual")));
    }

    [Fact]
    public void Nothing_after_an_origin_changes_a_forecast_from_it()
    {
        const string Study = Data + """
            models:
              ar: {fitter: linear, order: 1 to 4, transform: [box-cox, {use: deseason, period: 4}, diff, standardize]}
              additive: {fitter: bruto, smoother: [pspline, kernel], terms: [y(-1 to -2), x]}
              smoothed: {fitter: exponential-smoothing}
              pool: {combine: [ar, additive], weights: errors}
            backtest: {start: 91, horizon: 3, refit: 3}
            """;
        (double[] y, double[] x) = Lab.Arx(100);
        string[] ForecastsUpTo(int origin) =>
        [
            .. lab.Table("backtest").Where(row => row.Number("origin") <= origin)
                .Select(
                    row => $"{row["model"]} {row["origin"]} {row["mean"]} {row["median"]} {row["lo95"]} {row["hi80"]}"),
        ];

        lab.Data(y, x);
        lab.Run(Study);
        string[] honest = ForecastsUpTo(94);
        lab.Data([.. y.Select((value, t) => t < 94 ? value : 1e9)], x);
        lab.Run(Study);

        Assert.Equal(5 * 5 * 3, honest.Length);
        Assert.Equal(honest, ForecastsUpTo(94));
    }

    [Fact]
    public void Scores_follow_their_definitions()
    {
        double[] y = Lab.Arx(80).Y;
        lab.Data(y);
        lab.Run(Data + "models: {ar: {fitter: linear, order: 1}}\nbacktest: {last: 30, horizon: 2}");

        ResultRow[] forecasts = lab.Table("backtest", "step=2");
        ResultRow scores = Assert.Single(lab.Table("scores", "step=2"));
        double Mean(Func<ResultRow, double> of) => forecasts.Average(of);
        double mae = Mean(row => Math.Abs(row.Number("median") - row.Number("actual")));
        Assert.Equal(29, scores.Number("count"));
        Assert.Equal(Mean(row => row.Number("mean") - row.Number("actual")), scores.Number("bias"), 12);
        Assert.Equal(Mean(row => Math.Pow(row.Number("mean") - row.Number("actual"), 2)), scores.Number("mse"), 12);
        Assert.Equal(mae, scores.Number("mae"), 12);
        Assert.Equal(mae / Enumerable.Range(1, 49).Average(t => Math.Abs(y[t] - y[t - 1])), scores.Number("mase"), 12);
        Assert.Equal(
            Mean(row => row.Number("lo80") <= row.Number("actual") && row.Number("actual") <= row.Number(
                "hi80") ? 1 : 0),
            scores.Number("coverage80"));
    }

    [Fact]
    public void No_lag_reaches_across_a_hole_and_what_is_left_out_is_counted()
    {
        lab.Data([.. Lab.Arx(60).Y.Select((y, t) => t is 20 or 52 ? double.NaN : y)]);
        lab.Run(Data + "models: {ar: {fitter: linear, order: 2}}\nbacktest: {last: 15}");

        Assert.Equal([58 - 6], lab.Numbers("models", "", "n"));
        Assert.Equal([6], lab.Numbers("diagnostics", "check=rows", "value"));
        Assert.Equal([2], lab.Numbers("diagnostics", "check=origins", "value"));
        Assert.Equal([15 - 3], lab.Numbers("scores", "", "count"));
    }

    [Fact]
    public void A_pool_mixes_its_members_by_their_weights()
    {
        (double[] y, double[] x) = Lab.Arx(202);
        lab.Data([.. y[..200], double.NaN, double.NaN], x);
        lab.Run(Data + """
            models:
              good: {fitter: linear, terms: [y(-1), x]}
              poor: {fitter: persistence, forecaster: skeleton}
              equal: {combine: [good, poor]}
              weighted: {combine: [good, poor], weights: errors}
            forecast: {horizon: 1}
            """);

        double[] means = lab.Numbers("forecasts", "", "mean");
        double[] weights = lab.Numbers("diagnostics", "model=weighted;check=weight", "value");
        Assert.Equal((means[0] + means[1]) / 2, means[2], 10);
        Assert.InRange(weights[0], 0.6, 0.9);
        Assert.Equal(weights[0] * means[0] + weights[1] * means[1], means[3], 0.02);
    }
}
