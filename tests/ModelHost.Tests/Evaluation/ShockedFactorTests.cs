namespace ModelHost.Tests.Evaluation;

public sealed class ShockedFactorTests : IDisposable
{
    private const string Data = "data: {file: data.csv, target: y, known: [x]}\n";

    private static readonly ImpulseOptions ShockToX = new() { Shock = ["x"], Horizon = 1, Replicates = 0 };

    private readonly Lab lab = new();

    public ShockedFactorTests() => lab.Data(Lab.Arx(100).Y);

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData("fitter: linear, terms: [factor(x)]")]
    [InlineData("fitter: linear, terms: [factor(x(-1)) * y(-1)]")]
    [InlineData("fitter: {use: parametric, regimes: [{terms: [factor(x)]}]}")]
    public void A_shock_to_a_numeric_factor_is_refused_in_a_study_and_by_a_saved_pool(string model)
    {
        string study = $"{Data}models: {{m: {{{model}}}, ar: {{fitter: linear, order: 1}}, p: {{combine: [ar, m]}}}}\n";

        Assert.Equal(
            "study.yaml:3:18: model 'm' reads 'x' as categories, which have no standard deviation. "
            + "Compare two scenarios instead",
            lab.Refusal(study + "impulse: {shock: x}"));

        lab.Run(study);
        TrainedModel pool = Lab.Host.LoadModel(Path.Combine(lab.Out, "models", "p.json"));
        Assert.Contains("reads 'x' as categories", Assert.Throws<InputException>(() => Impulse(pool)).Message);
    }

    [Fact]
    public void The_target_of_such_a_model_can_be_shocked()
    {
        lab.Run(Data + "models: {m: {fitter: linear, terms: [factor(x)]}}\nimpulse: {horizon: 1, replicates: 0}");

        Assert.Equal([1, 0], lab.Numbers("responses", "", "response").Select(Math.Sign));
    }

    [Fact]
    public void A_history_that_meets_a_new_category_is_left_out()
    {
        lab.Run(Data + "models: {m: {fitter: linear, terms: [factor(x) * y(-1)]}}");
        string newer = lab.Data(Lab.Arx(130).Y, [.. Enumerable.Range(0, 130).Select(t => t < 100 ? t % 7 : 9.0)]);

        ImpulseResult result = Lab.Host.LoadModel(Path.Combine(lab.Out, "models", "m.json"))
            .On(newer, TestContext.Current.CancellationToken)
            .Impulse(new ImpulseOptions { Horizon = 1, Replicates = 0 }, TestContext.Current.CancellationToken);

        // Shocks at rows 2 to 99 of the first 100 have both of their steps there.
        Assert.Equal(98, result.Responses[0].Histories);
    }

    private static ImpulseResult Impulse(TrainedModel model) =>
        model.Impulse(ShockToX, TestContext.Current.CancellationToken);
}
