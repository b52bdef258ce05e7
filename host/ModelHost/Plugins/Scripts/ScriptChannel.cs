using System.Runtime.InteropServices;
using System.Text;

namespace ModelHost.Plugins.Scripts;

/// <summary>What an interpreter is asked to do. bridge.R and bridge.py list these in the same order.</summary>
/// <remarks>
/// The words of a call are the function's name, how many arguments go by position, and then each
/// <see cref="ScriptArgument"/>. Calling a function that the script lacks gives no numbers.
/// </remarks>
internal enum ScriptOperation
{
    /// <summary>Given the file's name, text and folder: each <see cref="ScriptDefinition"/>. Runs nothing.</summary>
    Describe,

    /// <summary>Given the same: runs the script.</summary>
    Load,

    /// <summary>Given the names of packages: those that are not installed.</summary>
    Missing,

    /// <summary>Makes a call, and keeps its result in the slot.</summary>
    Keep,

    /// <summary>Makes a call that must return numbers.</summary>
    Numbers,

    /// <summary>Makes a call that may return any <see cref="ScriptValue"/>.</summary>
    Record,
}

/// <summary>A message to an interpreter. It seeds its generators before it does anything else.</summary>
internal sealed record ScriptRequest(ScriptOperation Operation, int Seed, string[] Words, double[] Numbers);

/// <summary>An interpreter's answer. That of a failure has two words: the script's line or 0, and the cause.</summary>
internal sealed record ScriptReply(bool Failed, string[] Words, double[] Numbers);

/// <summary>
/// The messages between the host and an interpreter. Each is a header of 32-bit integers, then words in UTF-8 that each
/// end in a zero, then doubles, in the machine's byte order. The header ends with the words' bytes and the count of
/// doubles. Before those, a request has its operation, slot and seed, and a reply has 1 for a failure.
/// </summary>
internal sealed class ScriptChannel(Stream requests, Stream replies) : IDisposable
{
    /// <summary>Stands in place of a reply's header once the interpreter has ended. It is as long as one.</summary>
    public const string Farewell = "it-has-ended";

    /// <param name="request">The message.</param>
    /// <param name="slot">Where the interpreter keeps the model that it concerns.</param>
    public void Send(ScriptRequest request, int slot)
    {
        byte[] text = Encoding.UTF8.GetBytes(string.Concat(request.Words.Select(word => word + '\0')));
        ReadOnlySpan<int> header = [(int)request.Operation, slot, request.Seed, text.Length, request.Numbers.Length];

        // One write wakes the interpreter once.
        requests.Write([.. MemoryMarshal.AsBytes(header), .. text, .. MemoryMarshal.AsBytes(request.Numbers.AsSpan())]);
        requests.Flush();
    }

    /// <exception cref="IOException">The interpreter has ended.</exception>
    public ScriptReply Receive()
    {
        int[] header = Read<int>(3);
        if (header[0] is not (0 or 1))
        {
            throw new EndOfStreamException();
        }

        string[] words = Encoding.UTF8.GetString(Read<byte>(header[1])).Split('\0')[..^1];
        return new ScriptReply(header[0] != 0, words, Read<double>(header[2]));
    }

    /// <summary>An idle interpreter takes this as the signal to leave.</summary>
    public void EndRequests() => requests.Dispose();

    public void Dispose()
    {
        requests.Dispose();
        replies.Dispose();
    }

    private T[] Read<T>(int count)
        where T : struct
    {
        var values = new T[count];
        replies.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }
}
