namespace ModelHost;

/// <summary>Recognises the exceptions by which .NET says that the system ran short, however wrapped.</summary>
internal static class SystemFaults
{
    private const string LimitsFile = "/proc/self/limits";

    /// <summary>The failure to get memory behind an exception, if there is one.</summary>
    public static OutOfMemoryException? LackOfMemory(Exception? fault) =>
        fault is null ? null : fault as OutOfMemoryException ?? LackOfMemory(fault.InnerException);

    /// <summary>A sentence for a fault of the disk, a file or memory; null for any other fault.</summary>
    public static string? Describe(Exception fault) => fault switch
    {
        IOException or UnauthorizedAccessException => fault.Message,

        // This is all that .NET makes of EFBIG.
        ArgumentOutOfRangeException when fault.Message.Contains("too large for the file system") =>
            "A file grew past the size that this system allows. Raise `ulimit -f`, or write to another disk.",
        _ => LackOfMemory(fault) switch
        {
            null => null,
            InsufficientMemoryException explained => explained.Message,
            _ => OutOfMemory(""),
        },
    };

    /// <param name="where">Such as " in model ar", or nothing.</param>
    public static string OutOfMemory(string where) =>
        $"Memory ran out{where}. Allow more of it, use fewer threads, or make the study smaller."
        + (HasFileSizeLimit() ? " Or raise `ulimit -f`, which also bounds the code that .NET can compile." : "");

    private static bool HasFileSizeLimit() => File.Exists(LimitsFile) && File.ReadLines(LimitsFile).Any(
        line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries) is ["Max", "file", "size", not "unlimited", ..]);
}
