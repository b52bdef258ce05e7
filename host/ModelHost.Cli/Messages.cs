using System.CommandLine;
using System.Diagnostics;

namespace ModelHost.Cli;

/// <summary>What the tool says beside its results, as <c>--quiet</c> and <c>--verbose</c> have it.</summary>
internal static class Messages
{
    // A note on a plugin is shown as it arises, and comes again among those of the study.
    private static readonly HashSet<string> Shown = [];
    private static readonly long Started = Stopwatch.GetTimestamp();

    public static Option<bool> Quiet { get; } = new("--quiet", "-q")
    {
        Description = "Shows no progress, notes or ranking. Errors and failures still show.",
        Recursive = true,
    };

    public static Option<bool> Verbose { get; } = new("--verbose", "-v")
    {
        Description = "Shows every note, failure and rank, and the time of each stage.",
        Recursive = true,
    };

    public static bool IsQuiet { get; private set; }

    public static bool IsVerbose { get; private set; }

    /// <exception cref="InputException">Both flags are given.</exception>
    public static void Configure(ParseResult parsed)
    {
        (IsQuiet, IsVerbose) = (parsed.GetValue(Quiet), parsed.GetValue(Verbose));
        if (IsQuiet && IsVerbose)
        {
            throw new InputException(default(Place), "give --quiet or --verbose, not both");
        }
    }

    /// <summary>Writes a line to standard error, unless the tool is to be quiet.</summary>
    public static void Say(string line)
    {
        if (!IsQuiet)
        {
            Console.Error.WriteLine(line);
        }
    }

    /// <summary>Says each note, once.</summary>
    public static void Note(IEnumerable<string> notes)
    {
        lock (Shown)
        {
            foreach (string note in notes.Where(Shown.Add))
            {
                Say($"note: {note}");
            }
        }
    }

    /// <summary>If the tool is to be verbose, says that a stage has ended, and when.</summary>
    public static void Stage(string what)
    {
        if (IsVerbose)
        {
            Say($"[{Stopwatch.GetElapsedTime(Started).TotalSeconds,6:F2} s] {what}");
        }
    }
}
