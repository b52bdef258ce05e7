namespace ModelHost.Execution.Isolation;

/// <summary>Gathers what the runtime prints as it aborts, and puts the end of a process into a few words.</summary>
internal sealed class CrashReport
{
    private const int MostLines = 200;
    private const string Overflow = "Stack overflow", Unhandled = "Unhandled exception.";

    // A process that a signal ends has the exit code 128 + the signal's number.
    private const int Aborted = 134, Killed = 137, SegmentationFault = 139;

    private static readonly string[] Openings = [Overflow, Unhandled, "Process terminated.", "Fatal error."];

    private readonly List<string> lines = [];

    /// <summary>What was taken.</summary>
    public IReadOnlyList<string> Lines => lines;

    /// <summary>Whether an exit code is that of a kill, as the system deals when memory runs out.</summary>
    public static bool IsKill(int exitCode) => exitCode == Killed;

    /// <summary>Takes a line of standard error if it is part of the runtime's report.</summary>
    public bool Take(string line)
    {
        if (lines.Count == 0 && !Openings.Any(opening => line.StartsWith(opening, StringComparison.Ordinal)))
        {
            return false;
        }

        if (lines.Count < MostLines)
        {
            lines.Add(line.Trim());
        }

        return true;
    }

    /// <summary>Completes a sentence such as "the fit ...".</summary>
    public string Cause(int exitCode) => lines.FirstOrDefault() switch
    {
        { } first when first.StartsWith(Overflow, StringComparison.Ordinal) =>
            $"ended its process with a stack overflow{RecursingMethod()}",
        not null => $"ended its process: {string.Join(' ', lines.TakeWhile(line => !IsFrame(line)).Take(2))}",
        null when exitCode == Killed => "had its process killed, as happens when memory runs out",
        null when exitCode is Aborted or SegmentationFault => $"crashed its process (signal {exitCode - 128})",
        null => $"ended its process with exit code {exitCode}, as Environment.Exit does",
    };

    private static bool IsFrame(string line) => line.StartsWith("at ", StringComparison.Ordinal);

    private static bool IsRule(string line) => line.StartsWith("---", StringComparison.Ordinal);

    // The frames that repeat stand between two rules. Which of them comes first is chance, so they are sorted.
    private string RecursingMethod() => lines.SkipWhile(line => !IsRule(line))
        .Skip(1)
        .TakeWhile(IsFrame)
        .Select(frame => frame["at ".Length..].Split('(')[0])
        .OrderBy(method => method.Split('.')[0] is nameof(System) or nameof(ModelHost))
        .ThenBy(method => method, StringComparer.Ordinal)
        .Select(method => $" (in {method})")
        .FirstOrDefault("");
}
