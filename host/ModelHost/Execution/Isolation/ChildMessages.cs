using System.Text.Json;
using System.Text.Json.Serialization;
using ModelHost.Evaluation;

namespace ModelHost.Execution.Isolation;

/// <summary>What a child process is to do. It gets this as the first line of its standard input.</summary>
internal sealed record ChildAssignment
{
    public required string StudyPath { get; init; }

    public required string StudyText { get; init; }

    public required IReadOnlyList<string> Settings { get; init; }

    /// <summary>The run's identity, which the child's must equal.</summary>
    public required string Identity { get; init; }

    public required string JournalPath { get; init; }

    /// <summary>Where the journal's whole records end.</summary>
    public required long JournalEnd { get; init; }

    public required IReadOnlyList<int> Jobs { get; init; }

    public required int Threads { get; init; }

    /// <summary>Whether to report each plugin call as well as each job.</summary>
    public required bool ReportsCalls { get; init; }

    public required IReadOnlyList<FatalCall> FatalCalls { get; init; }
}

/// <summary>A call that ended a child process. The next child fails it without running it.</summary>
internal sealed record FatalCall(int Job, PluginCall Call, string Cause);

internal enum ChildEventKind
{
    JobStarted,
    JobFinished,

    /// <summary>The job is now in this call, or in none.</summary>
    InCall,

    /// <summary>The child is leaving of its own accord, perhaps with jobs left.</summary>
    Done,
    Interrupted,
    OutOfMemory,
    BadInput,
    SystemFault,
}

/// <summary>
/// What a child tells its parent, as a marked line of its standard error. The runtime's last words go there too, so
/// the two arrive in order.
/// </summary>
internal sealed record ChildEvent(ChildEventKind Kind, int Job = 0, PluginCall? Call = null, string Text = "")
{
    private const string Mark = "\u001Emodelhost ";

    /// <summary>Splits a line into what a plugin wrote, and the event that follows it if there is one.</summary>
    public static (string Text, ChildEvent? Event) Parse(string line) =>
        line.IndexOf(Mark, StringComparison.Ordinal) is >= 0 and int at
            ? (line[..at], JsonSerializer.Deserialize(line.AsSpan(at + Mark.Length), ChildJson.Default.ChildEvent))
            : (line, null);

    public string ToLine() => $"{Mark}{JsonSerializer.Serialize(this, ChildJson.Default.ChildEvent)}\n";
}

[JsonSerializable(typeof(ChildAssignment))]
[JsonSerializable(typeof(ChildEvent))]
internal sealed partial class ChildJson : JsonSerializerContext;
