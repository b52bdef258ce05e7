using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace ModelHost.Tests.Evaluation;

public sealed class DirectTests : IDisposable
{
    private const string Data = "data: {file: data.csv, target: y, known: [x]}\n";
    private const int Rows = 120;

    private readonly Lab lab = new();
    private readonly double[] y, x;

    public DirectTests()
    {
        (y, x) = Lab.Arx(Rows + 6);
        y.AsSpan(Rows).Fill(double.NaN);
        lab.Data(y, x);
    }

    public void Dispose() => lab.Dispose();

    [Fact]
    public void Each_step_is_a_regression_on_earlier_targets_and_on_inputs_at_their_own_lags()
    {
        lab.Run(Data + """
            models: {m: {fitter: linear, order: 2, terms: [x, x(-1), trend()], strategy: direct, forecaster: skeleton}}
            forecast: {horizon: 4}
            """);

        double Expected(int step)
        {
            double[] At(int t) => [y[t - step], y[t - step - 1], x[t], x[t - 1], t];
            int[] rows = [.. Enumerable.Range(step + 1, Rows - step - 1)];
            double[] slopes = Fit.MultiDim([.. rows.Select(At)], [.. rows.Select(t => y[t])], intercept: true);
            return slopes[0] + At(Rows - 1 + step).Zip(slopes.Skip(1), (value, slope) => value * slope).Sum();
        }

        Assert.Equal(
            Enumerable.Range(1, 4).Select(Expected),
            lab.Numbers("forecasts", "", "mean"),
            (a, b) => Math.Abs(a - b) < 1e-6);
    }

    [Theory]
    [InlineData("backfitting, terms: [y(-1), y(-2), x]", "backfitting, terms: [y(-3), y(-4), x]")]
    [InlineData(
        "{use: threshold, delay: 1 to 2, regimes: 2, replicates: 0}, terms: [y(-1), x]",
        "{use: threshold, delay: 3 to 4, regimes: 2, replicates: 0}, terms: [y(-3), x]")]
    public void The_third_step_is_the_model_with_its_lags_moved_back_by_hand(string direct, string moved)
    {
        lab.Run(Data + $$"""
            models:
              direct: {fitter: {{direct}}, strategy: direct, forecaster: skeleton}
              moved: {fitter: {{moved}}, forecaster: skeleton}
            forecast: {horizon: 3}
            """);

        double[] third = lab.Numbers("forecasts", "step=3", "mean");
        Assert.Equal(third[1], third[0], 1e-6);
    }

    // In an AR(1) with slope b the errors at steps 1 and 2 have the correlation b / sqrt(1 + b^2).
    [Theory]
    [InlineData("bootstrap")]
    [InlineData("monte-carlo")]
    public void A_path_takes_its_errors_at_all_steps_from_one_origin(string forecaster)
    {
        lab.Run($$$"""
            data: {target: y, simulate: {length: 2000, equations: {y: "0.8 * y(-1) + normal(0, 1)"} }}
            models: {m: {fitter: linear, order: 1, forecaster: {{{forecaster}}}, strategy: direct}}
            forecast: {horizon: 2, paths: 2000}
            omit: [fitted, report]
            """);

        double[] first = lab.Numbers("paths", "step=1", "value"), second = lab.Numbers("paths", "step=2", "value");
        Assert.Equal(0.8 / Math.Sqrt(1.64), Correlation.Pearson(first, second), 0.05);
        Assert.Equal(Math.Sqrt(1.64), second.StandardDeviation(), 0.08);
    }

    [Fact]
    public void A_saved_model_forecasts_further_as_its_study_would_have()
    {
        string Study(int horizon) => Data + $$"""
            models:
              m: {fitter: linear, order: 1 to 3, terms: [x], strategy: direct, transform: log}
              plain: {fitter: linear, order: 1, terms: [x]}
              pool: {combine: [m, plain], drop-runaways: true}
            forecast: {horizon: {{horizon}}}
            """;
        lab.Run(Study(2), into: "short");
        lab.Run(Study(5));

        Assert.All(["m", "pool"], (string name) => Assert.Equal(
            lab.Numbers("forecasts", $"model={name}", "hi95"),
            Lab.Host.LoadModel(lab.PathOf($"short/models/{name}.json"))
                .Forecast(5, TestContext.Current.CancellationToken)
                .Select(step => step.Summary.Interval95.Value.To)));
    }

    [Theory]
    [InlineData("fitter: linear, order: 1, variance: garch", "", "a `variance` follows one-step errors")]
    [InlineData("fitter: {use: curve-ar, period: 4}", "", "does not regress on terms")]
    [InlineData("fitter: persistence, order: 1", "", "does not regress on terms")]
    [InlineData("fitter: linear, order: 1", "impulse: {}", "`impulse` runs a model on step by step")]
    public void What_cannot_be_direct_is_refused(string model, string section, string cause) => Assert.Contains(
        cause, lab.Refusal(Data + $"models: {{m: {{{model}, strategy: direct}}}}\n{section}"));

    [Theory]
    [InlineData("fitter: markov-switching, order: 1", 2, "does not regress on terms")]
    [InlineData("fitter: linear, order: 40", 45, "of `strategy: direct`, it needs")]
    public void A_fit_that_cannot_reach_its_step_says_why(string model, int horizon, string cause)
    {
        lab.Run($"data: {{file: data.csv, target: y}}\nmodels: {{m: {{{model}, strategy: direct}}}}\n"
            + $"forecast: {{horizon: {horizon}}}");

        Assert.Contains(cause, lab.Table("models")[0]["message"]);
    }
}
