using System.Globalization;
using static System.FormattableString;

namespace ModelHost.Tests.Auto;

/// <summary>The series in the folder beside this file are made up, so the right answer is known.</summary>
public sealed class KnownAnswerTests : IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public void Nothing_is_claimed_to_beat_the_last_value_of_a_random_walk_with_a_faint_Monday_effect()
    {
        RunSummary run = Run(Series("random-walk-weekdays"));

        Assert.Equal("last-value", lab.Table("diagnostics", "model=naive;check=joined").Single()["verdict"]);
        Assert.Equal("none", lab.Table("diagnostics", "model=ar-diff;check=season").Single()["verdict"]);
        Assert.Contains("naive", lab.Table("diagnostics", "model=auto;check=joined").Select(row => row["verdict"]));
        Assert.InRange(run.Ranking[0].Relative.Value, 0.95, 1);
        Assert.InRange(run.Ranking.Single(model => model.Name == "auto").Relative.Value, 0.95, 1.05);
    }

    // 50 + 20 sin(2 pi t / 52.18), and 10 - 10 cos(2 pi t / 365.25), each with noise.
    [Theory]
    [InlineData("weekly-two-years", 24, 31.7)]
    [InlineData("daily-yearly-cycle", 180, 20)]
    public void The_yearly_cycle_is_forecast(string name, int step, double truth)
    {
        Run(Series(name), new AutoOptions { Horizon = step, Last = 4 });

        Assert.Equal(truth, lab.Numbers("forecasts", Invariant($"model=auto;step={step}"), "mean").Single(), 1.5);
    }

    [Fact]
    public void A_spike_is_named_and_leaves_the_mean_inside_its_interval()
    {
        RunSummary run = Run(Series("one-spike"));

        Assert.Contains("2017-07 (350000)", run.Messages[0].Text);
        Assert.All(lab.Numbers("forecasts", "model=auto", "mean"), mean => Assert.InRange(mean, 95, 105));
        Assert.All(lab.Numbers("forecasts", "model=auto", "lo95"), low => Assert.InRange(low, 75, 95));
        Assert.All(lab.Numbers("forecasts", "model=auto", "hi95"), high => Assert.InRange(high, 105, 125));
    }

    [Fact]
    public void A_short_series_gets_what_it_can_and_takes_nothing_from_the_long_ones()
    {
        string[] lines = File.ReadAllLines(Series("one-short-series"));
        Run(lab.Write("long.csv", string.Join('\n', lines.Where(line => !line.StartsWith('n')))));
        double[] without = lab.Numbers("forecasts", "series=a", "median");

        RunSummary run = Run(Series("one-short-series"));

        Assert.Equal(without, lab.Numbers("forecasts", "series=a", "median"));
        Assert.InRange(lab.Numbers("forecasts", "series=new;model=auto;step=1", "median").Single(), 78, 92);
        Assert.Equal("skipped", lab.Table("models", "series=new;model=additive").Single()["status"]);
        Assert.Contains(run.Messages, note => note is { Model: "additive", Series: "new", IsOmission: true });
    }

    [Fact]
    public void Demand_after_a_long_run_of_zeros_is_forecast_from_the_demand()
    {
        Run(Series("starts-with-zeros"));

        Assert.InRange(lab.Numbers("forecasts", "model=auto;step=1", "median").Single(), 4, 12);
    }

    [Theory]
    [InlineData(7, 40)]
    [InlineData(0, 70)]
    [InlineData(7, 5)]
    [InlineData(7, 2)]
    public void A_constant_is_forecast_however_few_its_rows(int value, int rows)
    {
        IEnumerable<string> lines = Enumerable.Range(0, rows).Select(t => Invariant($"{1950 + t},{value}"));

        Run(lab.Write("data.csv", $"year,y\n{string.Join('\n', lines)}"));

        Assert.Equal(value, lab.Numbers("forecasts", "model=auto;step=6", "mean").Single(), 1e-9);
    }

    [Fact]
    public void A_shop_that_closes_on_Sundays_gets_no_forecast_for_one_and_loses_no_model()
    {
        Run(Series("closed-on-sundays"), new AutoOptions { Horizon = 12, Last = 12 });

        Assert.DoesNotContain(
            DayOfWeek.Sunday,
            lab.Table("forecasts").Select(row => DateOnly.Parse(row["time"], CultureInfo.InvariantCulture).DayOfWeek));
        Assert.Empty(ResultTable.Matching(lab.Out, "models", "status=skipped"));
    }

    [Fact]
    public void A_known_column_of_text_is_a_factor()
    {
        Study study = Write(Series("text-input"), new AutoOptions { Known = ["kind"] });

        Assert.StartsWith("there is no forecast", Assert.Single(study.Run().Failures).Text);
        Assert.Contains(
            lab.Table("coefficients", "model=arimax"), row => row["term"].Contains("tv", StringComparison.Ordinal));
    }

    // 100 - 8 price + 20 tv, with noise.
    [Fact]
    public void One_late_row_of_a_new_category_costs_only_the_forecasts_that_need_it()
    {
        Run(Series("late-category"), new AutoOptions { Known = ["price", "promo"] });

        Assert.Equal([79.8, 56.3, 95.3], lab.Numbers("forecasts", "model=auto", "mean"), (a, b) => Math.Abs(a - b) < 2);

        // Three origins reach the row, and lose one, two and three steps.
        Assert.Equal(6, lab.Numbers("diagnostics", "model=arimax;verdict=unseen category", "value").Single());
    }

    [Fact]
    public void No_model_forecasts_a_negative_demand()
    {
        Run(Series("falling-demand"));

        Assert.Equal(0, lab.Numbers("forecasts", "", "lo95").Min());
        Assert.Equal(0, lab.Numbers("backtest", "", "lo95").Min());
        Assert.InRange(lab.Numbers("forecasts", "model=auto;step=12", "median").Single(), 0, 2);
    }

    [Fact]
    public void An_epidemic_keeps_its_peak_and_leaves_the_summer_quiet()
    {
        Run(Series("winter-epidemics"), new AutoOptions { Horizon = 52, Last = 1 });

        Assert.Empty(ResultTable.Matching(lab.Out, "diagnostics", "check=wild value"));
        Assert.All(
            lab.Table("forecasts", "model=auto").Where(row => row["time"][5..7] is "06" or "07" or "08" or "09"),
            row => Assert.InRange(double.Parse(row["mean"], CultureInfo.InvariantCulture), 0, 10));
    }

    [Fact]
    public void A_series_without_future_inputs_takes_no_forecast_from_the_others()
    {
        string[] rows = File.ReadAllLines(Series("late-category"))[^40..];
        IEnumerable<string> lines = rows.Select(row => $"a,{row}").Concat(rows[..^3].Select(row => $"b,{row}"));
        string file = lab.Write("data.csv", $"shop,date,sales,price,promo\n{string.Join('\n', lines)}");

        RunSummary run = Write(file, new AutoOptions { Known = ["price", "promo"], Last = 1 }).Run();

        Assert.Equal(3, lab.Numbers("forecasts", "series=a;model=auto", "mean").Length);
        Assert.Contains(run.Failures, failure => failure is { Model: "auto", Series: "b" });
    }

    [Fact]
    public void A_curved_effect_of_an_input_is_forecast_by_a_curve()
    {
        var random = new RandomSource(1);
        IEnumerable<string> lines = Enumerable.Range(0, 120).Select(t =>
        {
            double x = 4 * random.NextDouble() - 2, y = 50 + 5 * x * x + 3 * Math.Sin(Math.PI * t / 6);
            return Invariant($"{2000 + t / 12}-{t % 12 + 1:00},{y + 0.3 * random.NextNormal()},{x}");
        });
        string file = lab.Write("data.csv", $"month,y,x\n{string.Join('\n', lines)}\n2010-01,,1.5");

        Run(file, new AutoOptions { Known = ["x"], Last = 1 });

        Assert.Contains(
            "additive-inputs", lab.Table("diagnostics", "model=auto;check=joined").Select(row => row["verdict"]));
        Assert.Equal(50 + 5 * 1.5 * 1.5, lab.Numbers("forecasts", "model=auto", "mean").Single(), 0.5);
    }

    [Fact]
    public void An_interaction_of_two_inputs_is_forecast_by_a_surface()
    {
        var random = new RandomSource(1);
        IEnumerable<string> lines = Enumerable.Range(1, 200).Select(t =>
        {
            double a = 4 * random.NextDouble() - 2, b = 4 * random.NextDouble() - 2;
            return Invariant($"{t},{50 + 4 * a * b + 0.3 * random.NextNormal()},{a},{t % 2},{b}");
        });
        string file = lab.Write("data.csv", $"t,y,a,flag,b\n{string.Join('\n', lines)}\n201,,1.5,1,-1");

        Run(file, new AutoOptions { Known = ["a", "flag", "b"], Last = 1 });

        Assert.Equal(50 - 4 * 1.5, lab.Numbers("forecasts", "model=auto", "mean").Single(), 0.5);
    }

    [Fact]
    public void Intermittent_demand_gets_its_own_quantiles_and_a_series_of_two_rows_a_forecast()
    {
        var random = new RandomSource(1);
        IEnumerable<string> lines = Enumerable.Range(0, 40).Select(t => (t, y: random.NextDouble() < 0.3 ? 3 : 0))
            .SelectMany(row => ((string[])["a", "b"]).Select(shop => Invariant($"{shop},{1980 + row.t},{row.y}")));
        string file = lab.Write("data.csv", $"shop,year,y\n{string.Join('\n', lines)}\nc,2018,0\nc,2019,1");

        Run(file, new AutoOptions { Horizon = 1 });

        ResultRow forecast = lab.Table("forecasts", "series=a;model=auto").Single();
        Assert.Equal((0, 0), (forecast.Number("lo95"), forecast.Number("median")));
        Assert.Equal(3, forecast.Number("hi80"), 0.3);
        Assert.Single(lab.Table("forecasts", "series=c;model=auto"));
    }

    private static string Series(string name) => Repository.PathOf($"tests/ModelHost.Tests/Auto/Series/{name}.csv");

    private Study Write(string file, AutoOptions options) => Lab.Host.Auto(file, options with { Folder = lab.Out });

    private RunSummary Run(string file, AutoOptions options = null)
    {
        RunSummary summary = Write(file, options ?? new AutoOptions()).Run();
        Assert.Empty(summary.Failures);
        return summary;
    }
}
