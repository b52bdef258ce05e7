namespace ModelHost.Tests.Auto;

public sealed class OwnCandidateTests : IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public void A_model_of_ones_own_joins_the_pool_where_it_is_the_true_one()
    {
        // Nothing that `auto` offers reaches back 17 rows.
        var random = new RandomSource(1);
        double[] y = new double[200];
        for (int t = 0; t < y.Length; t++)
        {
            y[t] = t < 17 ? 5 * random.NextNormal() : -0.95 * y[t - 17] + 0.3 * random.NextNormal();
        }

        Study study = Auto(y, "models: {mine: {fitter: linear, terms: ['y(-17)']}}");
        RunSummary summary = study.Run(new RunOptions { Folder = lab.Out });

        Assert.Empty(summary.Failures);
        Assert.All(lab.Table("choices", "model=auto;candidate=mine"), row => Assert.Equal("true", row["chosen"]));
        Assert.Contains("y(-17)", File.ReadAllText(Path.Combine(lab.Out, "study.yaml")));
    }

    [Theory]
    [InlineData("models: {mine: {fitter: linaer}}", "mine.yaml:1:25: unknown fitter 'linaer'")]
    [InlineData("models: {ets: {fitter: linear, order: 1}}", "`auto` has a model 'ets' of its own")]
    [InlineData("models: {mine: {fitter: linear, order: 1}}\ndoubt: mien", "mine.yaml:2:8: unknown model 'mien'")]
    public void A_fault_names_its_place_in_the_file(string candidates, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Auto(Lab.Arx(60).Y, candidates)).Message);

    private Study Auto(double[] y, string candidates) => Lab.Host.Auto(
        lab.Data(y),
        new AutoOptions
        {
            Targets = ["y"],
            Last = 4,
            Horizon = 2,
            Folder = lab.Out,
            Candidates = lab.Write("mine.yaml", candidates),
        });
}
