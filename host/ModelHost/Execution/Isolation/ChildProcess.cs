using System.Collections.Concurrent;
using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using System.Text.Json;

namespace ModelHost.Execution.Isolation;

/// <summary>A running child, as its parent sees it. Disposing of it leaves none of its processes behind.</summary>
internal sealed class ChildProcess : IDisposable
{
    private const int PollMilliseconds = 200;

    // How long a child that has said its last may take to leave, so that plugins can tidy up.
    private static readonly TimeSpan TimeToLeave = TimeSpan.FromSeconds(2);

    private readonly Process process;
    private readonly BlockingCollection<string> lines = [];
    private bool isEnded;

    public ChildProcess(IReadOnlyList<string> command, ChildAssignment assignment)
    {
        try
        {
            process = Process.Start(new ProcessStartInfo(command[0], command.Skip(1))
            {
                RedirectStandardInput = true,
                RedirectStandardError = true,
                StandardInputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false),
            })!;
        }
        catch (Win32Exception fault)
        {
            throw new IOException($"The process for the jobs could not be started: {fault.Message}", fault);
        }

        string line = JsonSerializer.Serialize(assignment, ChildJson.Default.ChildAssignment);
        new Thread(() => Converse(line)) { IsBackground = true }.Start();
    }

    public CrashReport Crash { get; } = new();

    /// <summary>What the child tells, until it ends. What its plugins write to standard error is passed on.</summary>
    public IEnumerable<ChildEvent> Events(CancellationToken cancellation)
    {
        while (NextLine(cancellation) is { } line)
        {
            (string text, ChildEvent? news) = ChildEvent.Parse(line);
            if ((news is null || text != "") && !Crash.Take(text))
            {
                Console.Error.WriteLine(text);
            }

            if (news is not null)
            {
                yield return news;
            }
        }
    }

    /// <summary>Gives the child a moment to leave, and then ends it and all that it started.</summary>
    /// <returns>Its exit code.</returns>
    public int Finish()
    {
        process.WaitForExit(TimeToLeave);
        End();
        return process.ExitCode;
    }

    public void Dispose()
    {
        End();
        process.Dispose();
    }

    private void End()
    {
        if (!isEnded)
        {
            isEnded = true;
            ProcessGroup.Kill(process);
            process.WaitForExit();
        }
    }

    // A process that a plugin started may hold the pipe open after the child has died.
    private string? NextLine(CancellationToken cancellation)
    {
        while (true)
        {
            if (lines.TryTake(out string? line, isEnded ? 10 * PollMilliseconds : PollMilliseconds, cancellation))
            {
                return line;
            }

            if (lines.IsCompleted || isEnded)
            {
                return null;
            }

            if (process.HasExited)
            {
                End();
            }
        }
    }

    private void Converse(string assignment)
    {
        try
        {
            StreamReader errors = process.StandardError;
            TrySend(assignment);
            while (errors.ReadLine() is { } line)
            {
                lines.Add(line);
            }
        }
        catch (Exception fault) when (fault is IOException or InvalidOperationException)
        {
            // The child was disposed of meanwhile.
        }
        finally
        {
            lines.CompleteAdding();
        }
    }

    private void TrySend(string assignment)
    {
        try
        {
            process.StandardInput.WriteLine(assignment);
        }
        catch (IOException)
        {
            // The child died as it started, and its standard error says why.
        }
    }
}
