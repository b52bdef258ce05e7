using MathNet.Numerics;

namespace ModelHost.Tests.Evaluation;

public sealed class TuningTests : IDisposable
{
    private const string Data = "data: {file: data.csv, target: y, known: x}\n";
    private const string Exact = "fitter: linear, forecaster: skeleton";

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public void Blocks_of_one_row_give_the_leave_one_out_error_of_a_regression()
    {
        (double[] y, double[] x) = Lab.Arx(30);
        lab.Data(y, x);

        lab.Run(Data + $"models: {{m: {{{Exact}, terms: [x], tune: {{by: {{use: blocks, folds: 30}}}}}}}}");

        // The PRESS identity: a left-out error is the residual over one less the leverage. Row 0 has no origin.
        (double a, double b) = Fit.Line(x, y);
        double mean = x.Average(), squares = x.Sum(v => Math.Pow(v - mean, 2));
        double press = Enumerable.Range(1, 29)
            .Average(t => Math.Pow((y[t] - a - b * x[t]) / (1 - 1 / 30.0 - Math.Pow(x[t] - mean, 2) / squares), 2));
        Assert.Equal(press, lab.Numbers("choices", "choice=tuned", "score").Single(), 1e-9);
    }

    [Fact]
    public void A_candidate_with_a_transform_of_its_own_is_ranked_as_that_model_would_be()
    {
        (double[] y, double[] x) = Lab.Arx(60);
        lab.Data(y, x);
        const string Rival = $"rival: {{{Exact}, order: 2}}", Model = $"{Exact}, order: 1";

        lab.Run(Data + $"models: {{{Rival}, m: {{{Model}, transform: standardize}}}}");
        double[] untuned = lab.Numbers("models", "model=m", "bic");
        RunSummary summary = lab.Run(
            Data + $"models: {{{Rival}, m: {{{Model}, tune: {{candidates: {{a: {{transform: standardize}}}}}}}}}}");

        Assert.Empty(summary.Failures);
        Assert.Equal(untuned, lab.Numbers("models", "model=m", "bic"));
    }

    [Fact]
    public void Of_models_that_differ_only_by_rounding_the_first_is_chosen()
    {
        (double[] y, double[] x) = Lab.Arx(60);
        lab.Data(y, x);

        lab.Run(Data + $$"""
            models:
              up: {{{Exact}}, order: 1, tune: {candidates: {a: {transform: standardize}, b: {} } } }
              down: {{{Exact}}, order: 1, tune: {candidates: {b: {}, a: {transform: standardize} } } }
            """);

        Assert.Equal(
            ["up a", "down b"],
            lab.Table("choices", "chosen=true").Where(row => row["choice"] != "intervals")
                .Select(row => $"{row["model"]} {row["candidate"]}"));
    }

    [Fact]
    public void A_gap_keeps_the_rows_beside_a_block_out_of_its_fit()
    {
        (double[] y, double[] x) = Lab.Arx(40);
        lab.Data(y, x);

        lab.Run(Data + $"models: {{m: {{{Exact}, terms: [x], tune: {{by: {{use: blocks, folds: 4, gap: 3}}}}}}}}");

        double Error(int t)
        {
            int[] rows = [.. Enumerable.Range(0, 40).Where(row => row < t / 10 * 10 - 3 || row >= t / 10 * 10 + 13)];
            (double a, double b) = Fit.Line([.. rows.Select(row => x[row])], [.. rows.Select(row => y[row])]);
            return Math.Pow(y[t] - a - b * x[t], 2);
        }

        Assert.Equal(Enumerable.Range(1, 39).Average(Error), lab.Numbers("choices", "choice=tuned", "score")[0], 1e-9);
    }

    [Fact]
    public void Rolling_scores_a_candidate_as_a_backtest_of_the_same_rows_does()
    {
        lab.Data(Lab.Arx(100).Y);
        lab.Run(Data + $"models: {{m: {{{Exact}, order: [1, 4]}}}}\nbacktest: {{last: 30, refit: 10}}");
        double[] expected = lab.Numbers("scores", "", "mase");

        lab.Run(Data + $"models: {{m: {{{Exact}, order: [1, 4], tune: {{score: mae}}}}}}");

        double[] scores = lab.Numbers("choices", "choice=tuned", "score");
        Assert.Equal(expected[0] / expected[1], scores[0] / scores[1], 1e-9);
        Assert.Equal(scores[0] < scores[1] ? 1 : 4, lab.Numbers("models", "model=m", "order").Single());
    }

    [Fact]
    public void Each_refit_chooses_anew_and_from_the_past_alone()
    {
        double[] y = Lab.Arx(90).Y;
        string[] Choices(double[] data)
        {
            lab.Data(data);
            lab.Run(Data + $"models: {{m: {{{Exact}, order: [1, 3], tune: {{by: blocks}}}}}}\n"
                + "backtest: {last: 20, refit: 10}");
            return [.. lab.Table("choices", "choice=tuned").Select(
                row => $"{row["origin"]} {row["candidate"]} {row["score"]}")];
        }

        string[] before = Choices(y), after = Choices([.. y[..80], .. y[80..].Select(value => 3 * value)]);

        Assert.Equal(["", "", "70", "70", "80", "80"], before.Select(row => row.Split(' ')[0]));
        Assert.Equal(before[2..], after[2..]);
        Assert.NotEqual(before[..2], after[..2]);
    }

    [Theory]
    [InlineData("pspline")]
    [InlineData("kernel")]
    public void A_smoothness_fixes_every_curve_and_can_be_tuned(string smoother)
    {
        lab.Run($$"""
            data: {target: y, simulate: {length: 200, equations: {y: "1.5 * sin(2 * y(-1)) + normal(0, 0.4)"} } }
            models:
              fixed: &m {fitter: backfitting, smoother: {{smoother}}, order: 1,
                smoothness: [0.3, 0.95], forecaster: skeleton}
              tuned: {<<: *m, tune: {} }
            """);

        double[] degrees = lab.Numbers("models", "", "df");
        Assert.True(degrees[0] > degrees[1] + 3);
        Assert.Equal("smoothness=0.3", lab.Table("choices", "choice=tuned;chosen=true").Single()["candidate"]);
        Assert.Equal(degrees[0], degrees[2]);
    }

    [Fact]
    public void A_tuned_model_is_saved_pooled_shocked_and_written_back_as_a_study()
    {
        (double[] y, double[] x) = Lab.Arx(82);
        lab.Data([.. y[..80], double.NaN, double.NaN], x);
        const string Study = Data + """
            models:
              m:
                fitter: linear
                transform: [[log], none]
                forecaster: {use: bootstrap, paths: 50}
                tune: {by: {use: rolling, folds: 1}, score: crps,
                  candidates: {own: {order: 1}, input: {terms: [y(-1), x]}}}
              last: {fitter: persistence}
              pool: {combine: [m, last], combiner: stacking}
            forecast: {horizon: 2}
            """;

        Assert.Empty(lab.Run(Study).Failures);

        TrainedModel saved = Lab.Host.LoadModel(lab.PathOf("out/models/m.json"));
        Assert.StartsWith("input", lab.Table("choices", "choice=tuned;chosen=true").Single()["candidate"]);
        Assert.Equal(lab.Numbers("forecasts", "model=m", "mean"), saved.Forecast(2).Select(one => one.Summary.Mean));
        Assert.Empty(saved.Impulse(new ImpulseOptions { Horizon = 1, Replicates = 50 }).Notes);

        string choices = File.ReadAllText(lab.PathOf("out/choices.csv"));
        lab.Run(lab.Read(Study).Plan.ToJson().ToJsonString());
        Assert.Equal(choices, File.ReadAllText(lab.PathOf("out/choices.csv")));
    }

    [Fact]
    public void A_candidate_that_fails_is_passed_over_aloud()
    {
        lab.Data([.. Lab.Arx(60).Y.Select((value, t) => t == 5 ? 1 : value)]);

        RunSummary run = lab.Run(Data + $$"""
            models: {m: {{{Exact}}, tune: {candidates: {good: {order: 1}, bad: {terms: ["log(y(-1) - 5)"]} } } } }
            """);

        Assert.Empty(run.Failures);
        Assert.Equal("", lab.Table("choices", "candidate=bad").Single()["score"]);
        Assert.Contains("'bad' could not be scored", lab.Table("models").Single()["message"]);
    }

    [Theory]
    [InlineData(
        "order: [1, 12], tune: {by: {use: blocks, folds: 2}}", "fits only 20 of them, and a candidate needs 27")]
    [InlineData("order: [1, 2], tune: {by: {use: blocks, folds: 50}}", "cannot cut 40 rows into 50 folds")]
    [InlineData("order: [1, 2], tune: {by: {use: blocks, gap: 40}}", "fits 0 of 40 rows and holds out 8")]
    [InlineData("order: [1, 2], tune: {by: roling}", "Did you mean 'rolling'")]
    [InlineData("order: [1, 2], tune: {score: bias}", "cannot tune")]
    [InlineData("order: [1, 2], tune: true", "`tune` needs keys")]
    [InlineData("order: 1, smoothness: 2", "must be at least 0")]
    [InlineData("order: 1, smoothness: 0.5, smoothing: reml", "`smoothness` leaves REML nothing to choose")]
    public void What_cannot_work_is_refused_with_its_figures(string keys, string cause)
    {
        lab.Data(Lab.Arx(40).Y);

        Assert.Contains(cause, lab.Refusal(Data + $"models: {{m: {{fitter: linear, {keys}}}}}"));
    }

    [Fact]
    public void A_backtest_takes_every_so_many_origins_and_refits_by_their_count()
    {
        double[] y = Lab.Arx(60).Y;
        lab.Data(y);
        lab.Write("copy.csv", "origin,step,mean\n40,1,20\n40,2,20\n47,1,20\n47,2,20\n54,1,20\n54,2,20\n");

        RunSummary run = lab.Run(Data + """
            models: {m: {fitter: linear, order: 1}, copy: {forecasts: copy.csv}}
            backtest: {last: 20, horizon: 2, every: 7, refit: 2}
            """);

        Assert.Equal([40, 47, 54], lab.Numbers("backtest", "model=m;step=2", "origin"));
        Assert.Equal(["", "40", "54"], lab.Table("choices", "choice=intervals").Select(row => row["origin"]));
        Assert.Equal([3, 3, 3, 3], lab.Numbers("scores", "", "count"));
        Assert.Empty(run.Messages);
    }
}
