using System.Diagnostics;

namespace ModelHost.EndToEnd.Tests;

/// <summary>What a run of the tool printed, and how it ended.</summary>
internal sealed record ToolResult(int ExitCode, string Output, string Errors)
{
    /// <summary>Asserts the exit code, and shows what the tool said if it is another.</summary>
    public ToolResult Expect(int exitCode)
    {
        Assert.True(ExitCode == exitCode, $"Exit code {ExitCode}, not {exitCode}.\n{Output}\n{Errors}");
        return this;
    }
}

/// <summary>The built tool, started in a folder as a user would start it.</summary>
internal static class Tool
{
    // The tool's output folder mirrors that of these tests: bin/<configuration>/<framework>.
    private static readonly string Assembly = Path.Combine(
        Repository.PathOf("host/ModelHost.Cli"),
        Path.GetRelativePath(Repository.PathOf("tests/ModelHost.EndToEnd.Tests"), AppContext.BaseDirectory),
        "ModelHost.Cli.dll");

    // Many tests use the same plugin, which is then compiled once.
    private static readonly string Cache = Path.Combine(AppContext.BaseDirectory, "compiled-plugins");

    /// <summary>The program and the argument that start the tool.</summary>
    public static string[] Command => ["dotnet", Assembly];

    public static ToolResult Run(this ScratchFolder folder, params string[] arguments) =>
        folder.Start(arguments).Finish();

    public static ToolResult RunProgram(this ScratchFolder folder, string program, params string[] arguments) =>
        folder.StartProgram(program, arguments).Finish();

    /// <summary>Skips a test that needs <c>sh</c> on a system that has none.</summary>
    public static void RequireShell() => Assert.SkipWhen(OperatingSystem.IsWindows(), "It needs a POSIX shell.");

    public static Process Start(this ScratchFolder folder, params string[] arguments) =>
        folder.StartProgram("dotnet", [Assembly, .. arguments]);

    public static ResultRow[] Table(this ScratchFolder folder, string name) =>
        ResultTable.Read(folder.PathOf("out"), name);

    public static ToolResult Finish(this Process process)
    {
        using (process)
        {
            Task<string> errors = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return new ToolResult(process.ExitCode, output, errors.Result);
        }
    }

    private static Process StartProgram(this ScratchFolder folder, string program, string[] arguments) =>
        Process.Start(new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder.Root,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["MODELHOST_CACHE"] = Cache },
        });
}
