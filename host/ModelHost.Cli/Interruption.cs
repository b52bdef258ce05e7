using System.Runtime.InteropServices;

namespace ModelHost.Cli;

/// <summary>
/// Turns Ctrl-C and SIGTERM into cancellation. A command that does not heed it, as when it waits for a pipe or is
/// inside a library that reads a file, is ended a moment later.
/// </summary>
internal sealed class Interruption : IDisposable
{
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);
    private static volatile bool isPatient;

    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;

    public Interruption() => registrations =
    [
        PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop),
        PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop),
    ];

    public CancellationToken Token => source.Token;

    /// <summary>From now on the command has work to put away, and may take as long to stop as it needs.</summary>
    public static void AllowTidyStop() => isPatient = true;

    public void Dispose()
    {
        Array.ForEach(registrations, registration => registration.Dispose());
        source.Dispose();
    }

    private static void EndAfterGrace()
    {
        Thread.Sleep(Grace);
        if (!isPatient)
        {
            SuddenExit.Now("Interrupted.", ExitCode.Interrupted);
        }
    }

    // A second signal is left to end the process.
    private void Stop(PosixSignalContext signal)
    {
        if (!source.IsCancellationRequested)
        {
            signal.Cancel = true;
            new Thread(EndAfterGrace) { IsBackground = true }.Start();
            source.Cancel();
        }
    }
}
