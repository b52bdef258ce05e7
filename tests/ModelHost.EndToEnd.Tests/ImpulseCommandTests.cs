namespace ModelHost.EndToEnd.Tests;

public sealed class ImpulseCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_saved_model_repeats_the_responses_of_the_example()
    {
        string example = Repository.PathOf("examples/river-responses.yaml");
        const string Model = "out/models/regimes.json";
        string[] states = ["--state", "frost: temp <= 0", "--state", "thaw: temp > 0"];
        folder.Run("run", example, "--out", "out", "--set", "impulse={shock: prec, size: [-1, 2], replicates: 0, "
            + "states: {frost: temp <= 0, thaw: temp > 0}}").Expect(0);

        ToolResult saved = folder.Run(
            ["impulse", Model, "--shock", "prec", "--size", "-1,2", "--replicates", "0", .. states]);

        Assert.Equal(
            File.ReadLines(folder.PathOf("out/responses.csv")).Where((line, i) => i == 0 || line.Contains("regimes")),
            saved.Expect(0).Output.TrimEnd().Split('\n'));
    }
}
