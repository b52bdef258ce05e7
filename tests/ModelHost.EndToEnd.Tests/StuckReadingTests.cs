using System.Diagnostics;

namespace ModelHost.EndToEnd.Tests;

public sealed class StuckReadingTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("data")]
    [InlineData("run")]
    [InlineData("forecast")]
    public async Task One_signal_ends_a_command_that_waits_for_its_file(string command)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs named pipes and signals.");
        var patience = TimeSpan.FromSeconds(60);
        folder.RunProgram("mkfifo", "pipe").Expect(0);
        Process tool = folder.Start(command, "pipe");

        // Opening a pipe returns once its reader has opened it too.
        using FileStream silent = await Task
            .Run(() => new FileStream(folder.PathOf("pipe"), FileMode.Open, FileAccess.Write, FileShare.ReadWrite))
            .WaitAsync(patience, TestContext.Current.CancellationToken);
        folder.RunProgram("sh", "-c", $"kill -TERM {tool.Id}").Expect(0);

        Assert.True(tool.WaitForExit(patience));
        Assert.StartsWith("Interrupted.", tool.Finish().Expect(130).Errors);
    }
}
