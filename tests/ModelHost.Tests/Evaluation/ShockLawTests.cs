using System.Globalization;

namespace ModelHost.Tests.Evaluation;

/// <summary>Where forecasts are centred and how far they spread, when the noise is not simply resampled.</summary>
public sealed class ShockLawTests : IDisposable
{
    private const string Skewed =
        "data: {target: y, simulate: {length: 4000, equations: {y: 10 + exponential(1)}}}\nforecast: {horizon: 1}\n";

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData("", true)]
    [InlineData(", forecaster: {use: monte-carlo, paths: 101}, intervals: wide", true)]
    [InlineData(", variance: garch", true)]
    [InlineData(", transform: log", false)]
    [InlineData(", transform: [{use: box-cox, lambda: 0.3}, standardize], forecaster: skeleton", true)]
    public void Persistence_repeats_the_last_value_or_season_exactly(string keys, bool isMeanToo)
    {
        double[] y = Lab.Arx(150).Y;
        lab.Data(y);

        lab.Run($$"""
            data: {file: data.csv, target: y}
            models:
              last: {fitter: persistence{{keys}}}
              season: {fitter: {use: persistence, lag: 4}{{keys}}}
            forecast: {horizon: 5}
            """);

        foreach (string column in isMeanToo ? ["median", "mean"] : new[] { "median" })
        {
            Assert.Equal(Enumerable.Repeat(y[^1], 5), lab.Numbers("forecasts", "model=last", column));
            Assert.Equal([.. y[^4..], y[^4]], lab.Numbers("forecasts", "model=season", column));
        }
    }

    [Fact]
    public void An_imported_copy_of_persistence_ties_with_it()
    {
        double[] y = Lab.Arx(80).Y;
        lab.Data(y);
        lab.Write("copy.csv", "origin,step,mean\n" + string.Concat(Enumerable.Range(60, 20).Select(
            origin => string.Create(CultureInfo.InvariantCulture, $"{origin},1,{y[origin - 1]:R}\n"))));

        lab.Run("""
            data: {file: data.csv, target: y}
            models: {naive: {fitter: persistence}, copy: {forecasts: copy.csv}}
            backtest: {last: 20}
            """);

        Assert.Equal([1, 1], lab.Numbers("ranking", "", "rank"));
        Assert.Single(lab.Numbers("scores", "", "mse").Distinct());
    }

    // 10 + exponential(1) has the mean 11, the median 10 + log 2, and a tenth of its values below 10 - log 0.9.
    [Theory]
    [InlineData("loss: huber")]
    [InlineData("loss: absolute")]
    [InlineData("loss: absolute, variance: garch")]
    public void A_robust_fit_forecasts_the_law_of_skewed_noise(string keys)
    {
        lab.Run(Skewed + $"models: {{m: {{fitter: linear, order: 1, {keys}}}}}");

        ResultRow forecast = lab.Table("forecasts").Single();
        Assert.Equal(11, forecast.Number("mean"), 0.1);
        Assert.Equal(10.693, forecast.Number("median"), 0.1);
        Assert.Equal(10.105, forecast.Number("lo80"), 0.07);
    }

    [Fact]
    public void Gaussian_paths_and_simulated_series_of_a_robust_fit_have_the_mean_of_the_data()
    {
        lab.Run(Skewed + "models: {m: {fitter: linear, order: 1, loss: absolute, forecaster: monte-carlo}}");
        using (FileStream file = File.Create(lab.PathOf("out/simulated.csv")))
        {
            Lab.Host.LoadModel(lab.PathOf("out/models/1/m.json")).Simulate(file, length: 3000);
        }

        Assert.Equal(11, lab.Numbers("forecasts", "", "mean").Single(), 0.1);
        Assert.Equal(11, lab.Numbers("simulated", "", "y").Average(), 0.1);
    }

    [Fact]
    public void A_member_without_noise_takes_the_spread_of_the_others_and_keeps_its_weight_in_the_mean()
    {
        lab.Run("""
            data: {target: y, simulate: {length: 1000, equations: {y: "0.5 * y(-1) + normal(0, 1)"}}}
            models:
              a: {fitter: linear, order: 1, forecaster: {use: bootstrap, paths: 400}}
              b: {fitter: linear, order: [2, 3], forecaster: skeleton}
              pool: {combine: [a, b]}
            backtest: {last: 400}
            forecast: {horizon: 1}
            """);

        double[] means = lab.Numbers("forecasts", "", "mean");
        Assert.Equal(0.8, lab.Numbers("scores", "model=pool", "coverage80").Single(), 0.06);
        Assert.Equal(means[..3].Average(), means[3], 1e-9);
        Assert.Contains(lab.Table("diagnostics", "model=pool"), row => row["detail"].Contains("members' spread"));
    }

    [Fact]
    public void The_scale_of_the_mase_is_the_same_whatever_a_rival_cleans()
    {
        double[] y = Lab.Arx(80).Y;
        y[30] = 5000;
        lab.Data(y);

        lab.Run("""
            data: {file: data.csv, target: y}
            models: {plain: {fitter: persistence}, cleaned: {fitter: persistence, transform: clean}}
            backtest: {last: 20}
            """);

        double scale = Enumerable.Range(1, 59).Average(t => Math.Abs(y[t] - y[t - 1]));
        Assert.All(lab.Table("scores"), row => Assert.Equal(scale, row.Number("mae") / row.Number("mase"), 1e-9));
    }
}
