using CsCheck;

namespace ModelHost.Tests.Evaluation;

public sealed class ForecastTests : IDisposable
{
    private const string Data = "data: {file: data.csv, target: y}\n";

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public void An_autoregression_of_the_lynx_equals_R()
    {
        // R: y <- log10(lynx); summary(lm(y[3:114] ~ y[2:113] + y[1:112]))
        lab.Data(Repository.Column("lynx.csv", "lynx"));
        lab.Run(Data + "models: {ar: {fitter: linear, order: 2, transform: log10}}");

        double[] expected =
            [1.057600456442454, 1.384237711639364, -0.747775720384365, 0.1219111214733159, 0.0638947969471718];
        double[] actual =
            [.. lab.Numbers("coefficients", "", "estimate"), .. lab.Numbers("coefficients", "", "std_error")];
        Assert.All(expected.Zip(actual), pair => Assert.Equal(pair.First, pair.Second, 1e-12));
    }

    [Theory]
    [InlineData("bootstrap")]
    [InlineData("monte-carlo")]
    public void Intervals_of_a_Gaussian_autoregression_match_the_closed_form(string forecaster)
    {
        lab.Data(Lab.Arx(5000).Y);
        lab.Run(Data + $$"""
            models: {ar: {fitter: linear, order: 1, forecaster: {use: {{forecaster}}, paths: 40000} } }
            forecast: {horizon: 3}
            """);

        double phi = lab.Numbers("coefficients", "term=y(-1)", "estimate")[0];
        double deviation =
            Math.Sqrt(lab.Numbers("models", "", "residual_variance")[0] * (1 + Math.Pow(phi, 2) + Math.Pow(phi, 4)));
        ResultRow last = lab.Table("forecasts")[^1];
        Assert.Equal(1.96, (last.Number("hi95") - last.Number("lo95")) / 2 / deviation, 0.04);
        Assert.Equal(1.2816, (last.Number("hi80") - last.Number("lo80")) / 2 / deviation, 0.03);
    }

    [Theory]
    [InlineData("bootstrap")]
    [InlineData("monte-carlo")]
    public void Shocks_keep_their_dependence_between_targets(string forecaster)
    {
        // The third target is the last difference of the first two, so its spread at step 2 is that of their shocks'.
        lab.Run($$"""
            data:
              target: [a, b, gap]
              simulate:
                length: 2000
                equations:
                  a: normal(0, 1)
                  b: a + normal(0, 0.1)
                  gap: b(-1) - a(-1)
            models: {var: {fitter: linear, order: 1, forecaster: {{forecaster}} } }
            forecast: {horizon: 2}
            """);

        Assert.Equal(1.96 * 0.1, lab.Numbers("forecasts", "variable=gap;step=2", "hi95")[0], 0.03);
    }

    [Theory]
    [InlineData("diff")]
    [InlineData("[{use: deseason, period: 4}, diff]")]
    [InlineData("[standardize, {use: diff, lag: 4}]")]
    [InlineData("[{use: box-cox, lambda: 1, shift: 3}, {use: diff, lag: 4}]")]
    public void Transforms_are_undone_exactly(string transform)
    {
        static double Truth(int t) => 10 + 0.5 * t + new[] { 3, -1, 0, -2 }[t % 4];
        lab.Data([.. Enumerable.Range(0, 41).Select(Truth)]);
        string fitter = transform == "diff" ? "{use: persistence, lag: 4}" : "persistence";
        lab.Run(Data + $"models: {{m: {{fitter: {fitter}, transform: {transform}}}}}\nforecast: {{horizon: 9}}");

        Assert.All(
            lab.Table("forecasts"), row => Assert.Equal(Truth(40 + (int)row.Number("step")), row.Number("mean"), 9));
    }

    [Fact]
    public void A_drift_that_the_model_lacks_widens_the_bootstrap_and_does_not_move_it()
    {
        lab.Data([.. Enumerable.Range(1, 80).Select(t => (double)t)]);
        lab.Run(Data + "models: {m: {fitter: persistence, intervals: plug-in}}\nforecast: {horizon: 1}");

        ResultRow forecast = Assert.Single(lab.Table("forecasts"));
        Assert.Equal((79, 81), (forecast.Number("lo95"), forecast.Number("hi95")));
        Assert.Equal(80, forecast.Number("mean"), 0.1);
    }

    [Theory]
    [InlineData("auto", 0.7, 1.3)]
    [InlineData("clamp", -0.1, 0.3)]
    public void A_trending_series_keeps_rising_unless_it_is_clamped(string rule, double low, double high)
    {
        var random = new RandomSource(3);
        double[] y = [.. Enumerable.Range(0, 150).Select(t => t + 0.2 * random.NextNormal())];
        lab.Data(y);
        lab.Run(Data + $$"""
            models:
              m:
                fitter: backfitting
                smoother: {use: pspline, lambda: 1}
                order: 1
                forecaster: {use: bootstrap, out-of-range: {{rule}} }
            forecast: {horizon: 12}
            """);

        Assert.InRange((lab.Numbers("forecasts", "step=12", "median")[0] - y[^1]) / 12, low, high);
        Assert.Equal([2000], lab.Numbers("diagnostics", "check=paths", "value"));
    }

    [Fact]
    public void Paths_that_stray_late_are_redrawn_a_bounded_number_of_times()
    {
        lab.Data(Lab.Arx(60).Y);
        lab.Run(Data + """
            models:
              m:
                fitter: backfitting
                smoother: {use: pspline, lambda: 1}
                order: 1
                forecaster: {use: monte-carlo, out-of-range: redraw, clamp-steps: 0, max-redraws: [1, 200]}
            forecast: {horizon: 20}
            """);

        Assert.All(lab.Numbers("diagnostics", "verdict=redrawn", "value"), count => Assert.InRange(count, 100, 1900));
        Assert.Equal(
            "m/monte-carlo(max-redraws=1)", Assert.Single(lab.Table("diagnostics", "verdict=clamped"))["model"]);
    }

    [Fact]
    public void Exploding_paths_are_counted_and_left_out()
    {
        lab.Run("""
            data:
              simulate: {length: 40, burn-in: 0, equations: {y: "0.5 * y(-1)^2 * (y(-1) < 2) + normal(0, 0.55)"}}
            models: {m: {fitter: linear, terms: y(-1)^2, intercept: false, forecaster: monte-carlo}}
            forecast: {horizon: 200}
            """);

        Assert.InRange(lab.Numbers("diagnostics", "verdict=exploded", "value")[0], 1, 1999);
        Assert.Contains("paths exploded", lab.Table("models")[0]["message"]);
        Assert.All(lab.Numbers("forecasts", "", "mean"), mean => Assert.True(double.IsFinite(mean)));
    }

    [Theory]
    [InlineData("2.8", "fixed point", 1 - 1 / 2.8)]
    [InlineData("3.5", "cycle", 4)]
    public void The_long_run_of_the_logistic_map_is_found(string rate, string verdict, double value)
    {
        lab.Run($$"""
            data:
              target: y
              simulate:
                length: 12
                burn-in: 0
                equations:
                  y: {{rate}} * y(-1) * (1 - y(-1)) + 0.1 * (y(-1) == 0)
            models: {m: {fitter: linear, terms: [y(-1), y(-1)^2] } }
            """);

        Assert.Equal(value, lab.Numbers("diagnostics", $"check=long-run;verdict={verdict}", "value")[0], 6);
    }

    [Theory]
    [InlineData("{fitter: linear, order: 1 to 3}")]
    [InlineData("{fitter: backfitting, order: 2}")]
    [InlineData("{fitter: bruto, smoother: local-linear, order: 2}")]
    [InlineData("{fitter: single-index, order: 1}")]
    [InlineData("{fitter: threshold, order: 1}")]
    [InlineData("{fitter: exponential-smoothing}")]
    public void Forecasts_shift_and_scale_with_the_data(string model)
    {
        double[] Medians(IEnumerable<double> y) =>
            [.. Lab.Host.Fit(model, new SeriesData { Targets = { ["y"] = [.. y] } }).Forecast(3).Select(
                f => f.Summary.Median)];
        double[] y = [.. Repository.Column("lynx.csv", "lynx").Select(Math.Log10)];
        double[] plain = Medians(y);

        Seeded.Check(Gen.Select(Gen.Double[-6, 6], Gen.Double[-100, 100]), 5, change =>
        {
            (double scale, double shift) = (Math.Pow(10, change.Item1), change.Item2);
            double[] moved = Medians(y.Select(value => scale * (value + shift)));
            Assert.All(plain.Zip(moved), pair => Assert.Equal(pair.First, pair.Second / scale - shift, 1e-3));
        });
    }
}
