namespace ModelHost.Tests.Execution;

public sealed class FailureTests : IDisposable
{
    private const string Plugins = """
        using System;
        using System.Threading;
        using ModelHost.Abstractions;

        [Fitter("throws", "")]
        public sealed class Throws : IFitter
        {
            public FittedModel Fit(Design design, FitContext context) => throw new InvalidOperationException("boom");
            public IPredictor Load(SavedPredictor saved) => throw new NotSupportedException();
        }

        [Fitter("hangs", "")]
        public sealed class Hangs : IFitter
        {
            public FittedModel Fit(Design design, FitContext context)
            {
                Thread.Sleep(Timeout.Infinite);
                throw new InvalidOperationException();
            }

            public IPredictor Load(SavedPredictor saved) => throw new NotSupportedException();
        }

        [Selector("unborn", "")]
        public sealed class Unborn : ISelector
        {
            public Unborn() => throw new InvalidOperationException("no licence");
            public double Score(int count, double rss, double df) => 0;
        }

        [Selector("nan", "")]
        public sealed class Nan : ISelector
        {
            public double Score(int count, double rss, double df) => double.NaN;
        }

        [Forecaster("short", "")]
        public sealed class Short : IForecaster
        {
            public SamplePaths Forecast(ForecastRequest request) => new(1, 1, 1);
        }
        """;

    private readonly Lab lab = new();

    public FailureTests()
    {
        lab.Data(Lab.Arx(40).Y);
        lab.Write("plugins.json", """{"folders": ["mine"]}""");
        lab.Write("mine/Faulty.cs", Plugins);
    }

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData("fitter: throws", "fitter 'throws' threw InvalidOperationException: boom (in Throws.Fit, Faulty.cs:8")]
    [InlineData("fitter: hangs, time-limit: 0.05", "the fit passed its `time-limit` of 0.05 s")]
    [InlineData("fitter: linear, selector: unborn", "selector 'unborn' could not be started: no licence")]
    [InlineData("fitter: linear, selector: nan", "selector 'nan' returned NaN")]
    [InlineData("fitter: linear, forecaster: short", "forecaster 'short' returned 1 paths of 1 steps")]
    [InlineData("fitter: linear, terms: log(y(-1) - 20)", "term log(y(-1)-20) is NaN at time")]
    public void A_failed_model_is_named_with_its_cause_and_costs_the_others_nothing(string model, string cause)
    {
        RunSummary summary = lab.Run($$"""
            data: {file: data.csv, target: y}
            models:
              bad: { {{model}}, order: 1 to 2 }
              good: {fitter: linear, order: 1}
              pool: {combine: [good]}
            forecast: {horizon: 2}
            backtest: {last: 5, horizon: 2}
            """);

        Assert.StartsWith(cause, Assert.Single(summary.Failures).Text);
        Assert.Equal(["failed", "ok", "ok"], lab.Table("models").Select(row => row["status"]));
        Assert.Equal(["good", "good", "pool", "pool"], lab.Table("scores").Select(row => row["model"]));
        Assert.Equal([1, 1, null], summary.Ranking.Select(ranked => ranked.Rank));
    }

    [Fact]
    public void A_pool_goes_on_without_a_failed_member_and_says_so()
    {
        lab.Run("""
            data: {file: data.csv, target: y}
            models: {bad: {fitter: throws, order: 1}, good: {fitter: linear, order: 1}, pool: {combine: [bad, good]}}
            forecast: {horizon: 1}
            """);

        Assert.StartsWith("bad was left out", lab.Table("models", "model=pool;status=ok")[0]["message"]);
        Assert.Single(lab.Numbers("forecasts", "", "mean").Distinct());
    }

    [Fact]
    public void A_model_that_fails_on_a_hard_series_does_not_win_by_it()
    {
        // Series b ends in a jump that no model foresees, and is not positive, so that `picky` fails on it.
        double[] y = Lab.Arx(40).Y;
        IEnumerable<string> rows = y.Select((value, t) => FormattableString.Invariant(
            $"a,{t},{value}\nb,{t},{value - (t < 37 ? 21 : 0)}\n"));
        lab.Write("data.csv", "s,t,y\n" + string.Concat(rows));
        RunSummary summary = lab.Run("""
            data: {file: data.csv, series: s, target: y}
            models:
              plain: {fitter: linear, terms: y(-1), forecaster: skeleton}
              picky: {fitter: linear, terms: y(-1) + 0 * log(y(-1)), forecaster: skeleton}
            backtest: {last: 6}
            """);

        Assert.Equal("b", Assert.Single(summary.Failures).Series);
        Assert.Equal([1, 1], summary.Ranking.Select(model => model.Rank));
        Assert.Equal([1, 1], lab.Numbers("ranking", "", "count"));
    }

    [Fact]
    public void A_forecast_that_runs_away_is_said_aloud_and_can_be_left_out_of_a_pool()
    {
        lab.Data([.. Lab.Arx(60).Y, 26, 500]);
        RunSummary summary = lab.Run("""
            data: {file: data.csv, target: y}
            models:
              ar: {fitter: linear, order: 1, forecaster: skeleton}
              naive: {fitter: persistence, forecaster: skeleton}
              plain: {combine: [ar, naive]}
              safe: {combine: [ar, naive], drop-runaways: true}
            forecast: {horizon: 3}
            """);

        Assert.Contains(summary.Messages, notice => notice.Model == "ar" && notice.Text.Contains("runs away"));
        Assert.Equal([500, 500, 500], lab.Numbers("forecasts", "model=safe", "mean"));
        Assert.All(lab.Table("forecasts", "model=plain"), row => Assert.Empty(row["lo95"]));
    }

    [Fact]
    public void A_test_that_cannot_run_leaves_a_row_that_says_why()
    {
        lab.Data([.. Enumerable.Repeat(3.0, 40)]);
        RunSummary summary = lab.Run("data: {file: data.csv, target: y}\ntests: [ljung-box]");

        Assert.Equal("the series is constant: all 40 values are 3", Assert.Single(lab.Table("tests"))["message"]);
        Assert.Single(summary.Failures);
    }
}
