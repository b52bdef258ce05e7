using System.Collections.Concurrent;
using System.ComponentModel;
using System.Diagnostics;
using System.IO.Pipes;

namespace ModelHost.Plugins.Scripts;

/// <summary>A running R or Python, which answers one request at a time.</summary>
/// <remarks>
/// Messages have pipes of their own, so that nothing printed can reach them, be it by C code or by another process.
/// </remarks>
internal sealed class Interpreter : IDisposable
{
    // The shell moves the two pipes to descriptors 3 and 4, and sends all output to standard error. It says when
    // the interpreter has ended, since a process that the script started may keep the pipes open.
    private const string Redirection = $$"""
        "$@" /dev/fd/3 /dev/fd/4 3<&0 4>&1 1>&2 </dev/null; code=$?; printf {{ScriptChannel.Farewell}}; exit $code
        """;

    // Threads in a numerical library would crowd the host's, and their number can change a sum.
    private static readonly string[] ThreadLimits =
        ["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"];

    // Python's workers keep sockets in the temporary folder, and on macOS a socket's path has at most 103 bytes.
    private const string ScratchPrefix = "mh";

    private static readonly TimeSpan TimeToLeave = TimeSpan.FromSeconds(1);
    private static readonly ConcurrentDictionary<Interpreter, bool> Running = new();

    private readonly ScriptLanguage language;
    private readonly string program, fileName;
    private readonly DirectoryInfo scratch;
    private readonly Process process = new();
    private readonly ScriptChannel channel;
    private readonly Thread echo;
    private string? lastPrinted;
    private volatile bool isBusy;

    static Interpreter() => AppDomain.CurrentDomain.ProcessExit += (_, _) => Stop(Running.Keys);

    /// <summary>Starts one in a script's project. It has not yet seen the script.</summary>
    /// <exception cref="ModelException">It is missing, or cannot start.</exception>
    public Interpreter(Script script)
    {
        (language, program, fileName) = (script.Language, script.Language.FindInterpreter(), script.FileName);
        scratch = Directory.CreateTempSubdirectory(ScratchPrefix);
        try
        {
            process.StartInfo = StartInfo(language.ProjectOf(script.Folder));
            channel = OperatingSystem.IsWindows() ? StartWithNamedPipes() : StartInShell();
        }
        catch (Exception fault) when (fault is Win32Exception or IOException)
        {
            scratch.Delete(recursive: true);
            throw new ModelException($"{program} could not be started: {fault.Message}");
        }

        Running[this] = true;
        echo = new Thread(() => Echo(process.StandardError)) { IsBackground = true };
        echo.Start();

        // The bridge's first reply says that it is ready.
        ScriptReply greeting = Exchange(
            () => { },
            code => $"{program} could not be started: {lastPrinted ?? $"exit code {code}"}. "
                + $"Mend that, or set {language.Variable} to another `{language.Programs[0]}`");
        Version = $"{language.Name} {greeting.Words[0]}";
    }

    /// <summary>The language and its version, such as "R 4.2.2".</summary>
    public string Version { get; }

    public bool IsAlive => Running.ContainsKey(this);

    /// <summary>Ends several, which take their time to leave together.</summary>
    public static void Stop(IEnumerable<Interpreter> interpreters) => Task.WaitAll(
        interpreters.Select(interpreter => Task.Factory.StartNew(
            interpreter.Dispose, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)));

    /// <exception cref="ModelException">The interpreter ended.</exception>
    /// <exception cref="OperationCanceledException">The call was cancelled, and the interpreter killed.</exception>
    public ScriptReply Ask(ScriptRequest request, int slot = 0) => Exchange(
        () => channel.Send(request, slot),
        code => $"{fileName}: {language.Name} crashed or quit, with exit code {code}");

    public void Dispose() => End();

    private ProcessStartInfo StartInfo(string folder)
    {
        string name = "bridge" + language.Extension, bridge = Path.Combine(scratch.FullName, name);
        using (FileStream file = File.Create(bridge))
        {
            using Stream source = typeof(Interpreter).Assembly.GetManifestResourceStream(name)!;
            source.CopyTo(file);
        }

        // A killed interpreter cannot remove its temporary files, so they go where the host will.
        var start = new ProcessStartInfo(program, [.. language.Arguments, bridge])
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["TMPDIR"] = scratch.FullName, ["PYTHONHASHSEED"] = "0" },
        };
        Array.ForEach(ThreadLimits, limit => start.Environment.TryAdd(limit, "1"));
        return start;
    }

    private ScriptChannel StartInShell()
    {
        ProcessStartInfo start = process.StartInfo;
        foreach ((int index, string argument) in new[] { "-c", Redirection, "sh", program }.Index())
        {
            start.ArgumentList.Insert(index, argument);
        }

        start.FileName = "/bin/sh";
        process.Start();
        return new ScriptChannel(process.StandardInput.BaseStream, process.StandardOutput.BaseStream);
    }

    private ScriptChannel StartWithNamedPipes()
    {
        NamedPipeServerStream Pipe(PipeDirection direction)
        {
            string name = $"modelhost-{scratch.Name}-{direction}";
            process.StartInfo.ArgumentList.Add($@"\\.\pipe\{name}");
            return new(name, direction, 1, PipeTransmissionMode.Byte, PipeOptions.CurrentUserOnly);
        }

        NamedPipeServerStream requests = Pipe(PipeDirection.Out), replies = Pipe(PipeDirection.In);
        process.Start();
        process.StandardInput.Close();
        new Thread(() => Echo(process.StandardOutput)) { IsBackground = true }.Start();
        Task connected = Task.WhenAll(requests.WaitForConnectionAsync(), replies.WaitForConnectionAsync());
        return Task.WaitAny(connected, process.WaitForExitAsync()) == 0
            ? new ScriptChannel(requests, replies)
            : throw new IOException($"exit code {process.ExitCode}. {process.StandardError.ReadToEnd()}".Trim());
    }

    private void Echo(StreamReader printed)
    {
        while (printed.ReadLine() is { } line)
        {
            lastPrinted = string.IsNullOrWhiteSpace(line) ? lastPrinted : line.Trim();
            Console.Error.WriteLine(line);
        }
    }

    private ScriptReply Exchange(Action send, Func<int, string> explainExit)
    {
        CancellationToken cancellation = CallCancellation.Current;
        isBusy = true;
        using CancellationTokenRegistration stopping = cancellation.Register(Dispose);
        try
        {
            send();
            return channel.Receive();
        }
        catch (Exception fault) when (fault is IOException or ObjectDisposedException)
        {
            isBusy = false;
            End();
            cancellation.ThrowIfCancellationRequested();
            throw new ModelException(explainExit(process.ExitCode));
        }
        finally
        {
            isBusy = false;
        }
    }

    private void End()
    {
        lock (scratch)
        {
            if (!Running.TryRemove(this, out _))
            {
                return;
            }

            if (isBusy)
            {
                process.Kill(entireProcessTree: true);
            }

            channel.EndRequests();
            if (!process.WaitForExit(TimeToLeave))
            {
                process.Kill(entireProcessTree: true);
                process.WaitForExit();
            }

            channel.Dispose();
            echo.Join(TimeToLeave);
            try
            {
                scratch.Delete(recursive: true);
            }
            catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
            {
                // A process that the script started still writes there.
            }
        }
    }
}
