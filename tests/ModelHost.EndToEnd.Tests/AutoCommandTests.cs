namespace ModelHost.EndToEnd.Tests;

public sealed class AutoCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Standard_input_is_kept_so_that_the_study_can_run_again()
    {
        string data = Repository.PathOf("tests/ModelHost.Tests/Auto/Series/text-input.csv");

        ToolResult piped = folder
            .RunProgram("sh", ["-c", "\"$@\" auto - --known kind --out out < \"$0\"", data, .. Tool.Command])
            .Expect(1);

        Assert.Contains("failed: model auto: there is no forecast", piped.Errors);
        Assert.Contains("left out (it needs 200 rows): garch", piped.Errors);
        Assert.Contains(folder.Table("coefficients"), row => row["model"] == "arimax");
        folder.Run("validate", "out/study.yaml").Expect(0);
    }
}
