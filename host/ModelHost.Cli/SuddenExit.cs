using System.Runtime.InteropServices;

namespace ModelHost.Cli;

/// <summary>Gives a sentence and an exit code to the ends of the process that no <c>catch</c> can see.</summary>
internal static class SuddenExit
{
    // SIGXFSZ, on Linux and macOS.
    private const PosixSignal FileTooLarge = (PosixSignal)25;

    // Never disposed of: the signal may be handled after the command has returned.
    private static readonly List<PosixSignalRegistration> Registrations = [];

    private static volatile string? lastWords;

    /// <summary>Ends the process, whatever its other threads are doing.</summary>
    public static void Now(string sentence, ExitCode code)
    {
        lastWords = null;
        Console.Error.WriteLine(sentence);
        Environment.Exit((int)code);
    }

    /// <summary>Lets a write past the file-size limit fail, where the system would kill the process.</summary>
    public static void SurviveFileSizeLimit()
    {
        if (!OperatingSystem.IsWindows())
        {
            Registrations.Add(PosixSignalRegistration.Create(FileTooLarge, signal => signal.Cancel = true));
        }
    }

    /// <summary>Runs a command, which a plugin must not be able to end as if it had succeeded.</summary>
    public static ExitCode Guard(Func<ExitCode> command)
    {
        lastWords = "A plugin ended the process before the command was done, as Environment.Exit does.";
        AppDomain.CurrentDomain.ProcessExit += (_, _) =>
        {
            if (lastWords is not null)
            {
                Console.Error.WriteLine(lastWords);
                Environment.ExitCode = (int)ExitCode.SystemFault;
            }
        };
        AppDomain.CurrentDomain.UnhandledException += (_, unhandled) =>
        {
            lastWords = unhandled.ExceptionObject is Exception fault ? SystemFaults.Describe(fault) : null;
            if (lastWords is not null)
            {
                Environment.Exit((int)ExitCode.SystemFault);
            }
        };

        ExitCode code = command();
        lastWords = null;
        return code;
    }
}
