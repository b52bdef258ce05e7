using Microsoft.Extensions.DependencyInjection;

namespace ModelHost.Tests.Evaluation;

public sealed class CombinerTests : IDisposable
{
    private const string Members = """
        data: {file: data.csv, target: y, known: x}
        models:
          own: {fitter: linear, order: 1, forecaster: skeleton}
          input: {fitter: linear, terms: [x], forecaster: skeleton}

        """;

    private readonly Lab lab = new();

    public CombinerTests()
    {
        (double[] y, double[] x) = Lab.Arx(120);
        lab.Data(y, x);
    }

    public void Dispose() => lab.Dispose();

    [Fact]
    public void Stacking_two_members_gives_the_weight_of_Bates_and_Granger_with_their_covariance()
    {
        lab.Run(Members + "  pool: {combine: [own, input], combiner: [stacking, equal]}\nbacktest: {last: 30}");

        double[] Errors(string model) =>
            [.. lab.Table("backtest", $"model={model}").Select(row => row.Number("mean") - row.Number("actual"))];
        (double First, double Second)[] errors = [.. Errors("own").Zip(Errors("input"))];
        double weight =
            errors.Sum(e => e.Second * (e.Second - e.First)) / errors.Sum(e => Math.Pow(e.First - e.Second, 2));
        Assert.InRange(weight, 0.1, 0.9);
        Assert.Equal(weight, lab.Numbers("choices", "model=pool/stacking;origin=", "weight")[0], 1e-9);
        Assert.Equal([0.5, 0.5], lab.Numbers("choices", "model=pool/equal;origin=90", "weight"));
    }

    [Theory]
    [InlineData("weights: errors", "combiner: errors")]
    [InlineData("rehearse: 2, keep: best", "combiner: {use: rehearsal, horizon: 2, keep: best}")]
    public void The_keys_of_a_pool_stand_for_combiners(string keys, string combiner)
    {
        string Choices(string pool)
        {
            lab.Run(Members + $"  pool: {{combine: [own, input], {pool}}}");
            return string.Join('\n', lab.Table("choices", "model=pool").AsEnumerable());
        }

        Assert.Equal(Choices(keys), Choices(combiner));
    }

    [Fact]
    public void The_console_tells_the_choice_of_the_backtest_from_that_of_the_last_fit()
    {
        RunSummary run =
            lab.Run(Members + "  pool: {combine: [own, input], rehearse: 1, keep: best}\nbacktest: {last: 40}");

        string Chosen(string origin) => lab.Table("choices", $"model=pool;origin={origin};chosen=true")[0]["candidate"];
        Assert.Contains(run.Messages, one => $"{one}".Contains($"fitted to all rows, it chose {Chosen("")}"));
        Assert.Contains(run.Messages, one => $"{one}".Contains($"to 80 for the backtest, it chose {Chosen("80")}"));
    }

    [Theory]
    [InlineData("combiner: {use: broken, fault: nan}", "combiner 'broken' returned a weight of NaN")]
    [InlineData("combiner: {use: broken, fault: negative}", "combiner 'broken' returned a weight of -1")]
    [InlineData("combiner: {use: broken, fault: short}", "combiner 'broken' returned 1 weights for 2 members")]
    [InlineData("combiner: {use: broken, fault: zeros}", "combiner 'broken' returned weights whose sum is 0")]
    [InlineData("combiner: {use: broken, fault: overlap}", "combiner 'broken' both fits and holds out row 1")]
    [InlineData("combiner: {use: rehearsal, favour: onw}", "Did you mean 'own'")]
    [InlineData("tune: {by: {use: broken, fault: overlap}}", "validation 'broken' both fits and holds out row 1")]
    [InlineData("tune: {by: {use: broken, fault: negative}}", "validation 'broken' names row -1")]
    [InlineData("tune: {by: {use: broken, fault: short}}", "it needs 5 rows, and has 2")]
    [InlineData("tune: {by: {use: broken, fault: zeros}}", "validation 'broken' gave no split of 120 rows")]
    public void A_plugin_that_breaks_its_contract_fails_its_own_model_by_name(string keys, string cause)
    {
        StudyHost host = new ServiceCollection().AddModelHost()
            .AddModelHostPlugin<BrokenCombiner>()
            .AddModelHostPlugin<BrokenValidation>()
            .BuildServiceProvider()
            .GetRequiredService<StudyHost>();
        string model =
            keys.StartsWith("tune", StringComparison.Ordinal) ? "fitter: linear, order: 1" : "combine: [own, input]";

        host.Read(lab.Write("study.yaml", Members + $"  bad: {{{model}, {keys}}}"), ["omit=report"])
            .Run(new RunOptions { Folder = lab.Out });

        Assert.Equal(["ok", "ok", "failed"], lab.Table("models").Select(row => row["status"]));
        Assert.Contains(cause, lab.Table("models", "model=bad")[0]["message"]);
    }

    [Fact]
    public void Weights_and_a_combiner_exclude_each_other() => Assert.Contains(
        "Give one of the two", lab.Refusal(
            Members + "  pool: {combine: [own, input], weights: errors, combiner: equal}"));

    public sealed record BrokenOptions : PluginOptions
    {
        public string Fault { get; init; } = "";
    }

    [Combiner("broken", "Breaks its contract.")]
    public sealed class BrokenCombiner(BrokenOptions options) : ICombiner
    {
        public Combination Combine(Pool pool) => new(options.Fault switch
        {
            "nan" => [1, double.NaN],
            "negative" => [2, -1],
            "short" => [1],
            "zeros" => [0, 0],
            _ => [.. pool.HoldOut(new HoldoutRequest(new Split([0, 1], [1, 2]))).Select(_ => 1.0)],
        });
    }

    [ValidationScheme("broken", "Breaks its contract.")]
    public sealed class BrokenValidation(BrokenOptions options) : IValidation
    {
        public IReadOnlyList<Split> Splits(int count, RandomSource random) => options.Fault switch
        {
            "overlap" => [new Split([0, 1], [1, 2])],
            "negative" => [new Split([-1], [2])],
            "short" => [Split.At(0, 2, count)],
            _ => [],
        };
    }
}
