using ModelHost.Combiners;
using ModelHost.Fitters.Linear;
using ModelHost.Scores;
using ModelHost.Validations;

namespace ModelHost.Plugins.Tests.Library;

public sealed class HoldoutTests
{
    private static readonly StudyHost Host = new();

    private static readonly ModelDefinition[] Orders =
    [
        .. Enumerable.Range(1, 2).Select(
            p => new ModelDefinition(new LinearFitter()) { Name = $"order={p}", Order = p }),
    ];

    private static SeriesData Data
    {
        get
        {
            var random = new RandomSource(1);
            double[] y = new double[120];
            for (int t = 2; t < y.Length; t++)
            {
                y[t] = 0.8 * y[t - 2] + random.NextNormal();
            }

            return new SeriesData { Targets = { ["y"] = y } };
        }
    }

    [Fact]
    public void Typed_candidates_are_tuned_as_the_lists_of_a_study_are()
    {
        var options = new TuneOptions { By = new Blocks(new BlocksOptions { Gap = 2 }), Score = new Mae() };

        TrainedModel typed = Host.Tune(Orders, Data, options);
        TrainedModel written =
            Host.Fit("{fitter: linear, order: [1, 2], tune: {by: {use: blocks, gap: 2}, score: mae}}", Data);

        Assert.Equal(2, typed.Equations[0].Order);
        Assert.Equal(written.Candidates, typed.Candidates);
        Assert.Equal(written.Forecast(2), typed.Forecast(2));
    }

    [Fact]
    public void A_typed_pool_is_weighed_backtested_and_saved()
    {
        using var folder = new ScratchFolder();

        TrainedModel pool = Host.Combine(Orders, Data, new Stacking(new StackingOptions()));
        pool.Save(folder.PathOf("pool.json"));

        Assert.InRange(pool.Candidates[1].Weight.Value, 0.7, 1);
        Assert.Equal(4, pool.Backtest(new BacktestOptions { Last = 20, Every = 5 }).Scores[0].Count);
        Assert.Equal(pool.Forecast(2), Host.LoadModel(folder.PathOf("pool.json")).Forecast(2));
    }

    [Fact]
    public void Members_need_names_of_their_own() => Assert.Contains(
        "named 'order=1'", Assert.Throws<InputException>(() => Host.Combine([Orders[0], Orders[0]], Data)).Message);
}
