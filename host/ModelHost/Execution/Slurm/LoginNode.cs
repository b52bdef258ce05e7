using System.Collections;
using System.ComponentModel;
using System.Diagnostics;

namespace ModelHost.Execution.Slurm;

/// <summary>The cluster as this machine's Slurm commands reach it.</summary>
internal sealed class LoginNode(CancellationToken cancellation) : ICluster
{
    private readonly Stopwatch clock = Stopwatch.StartNew();

    public TimeSpan Now => clock.Elapsed;

    public IReadOnlyDictionary<string, string> Variables { get; } = Environment.GetEnvironmentVariables()
        .Cast<DictionaryEntry>()
        .ToDictionary(variable => $"{variable.Key}", variable => $"{variable.Value}");

    public string Call(string program, IReadOnlyList<string> arguments)
    {
        var start =
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };

        // A user's defaults for listing or cancelling, such as a partition, would hide this run's tasks.
        foreach (string variable in Variables.Keys.Where(key => key.Split('_')[0] is "SQUEUE" or "SCANCEL"))
        {
            start.Environment.Remove(variable);
        }

        try
        {
            using Process process = Process.Start(start)!;
            Task<string> errors = process.StandardError.ReadToEndAsync(CancellationToken.None);
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            cancellation.ThrowIfCancellationRequested();
            return process.ExitCode == 0 ? output : throw new IOException($"{program} failed: {errors.Result.Trim()}");
        }
        catch (Win32Exception)
        {
            throw new InputException(
                default(Place), $"{program} was not found. Run this on a login node of the cluster");
        }
    }

    public void Pause(TimeSpan pause)
    {
        cancellation.WaitHandle.WaitOne(pause);
        cancellation.ThrowIfCancellationRequested();
    }
}
