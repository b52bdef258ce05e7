using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace ModelHost.Execution;

/// <summary>
/// A lock that the system lets go of when its process ends, however it ends. Its file is never deleted while a run
/// may want it, since two processes could then each lock a file of their own.
/// </summary>
internal sealed class FileLock : IDisposable
{
    private readonly SafeFileHandle file;

    private FileLock(SafeFileHandle file, string? fault) => (this.file, Fault) = (file, fault);

    /// <summary>Why the lock keeps nobody out, on a file system that grants none.</summary>
    public string? Fault { get; }

    /// <returns>The lock, or null if another process is in the way.</returns>
    public static FileLock? TryTake(string path, bool exclusive)
    {
        SafeFileHandle file;
        try
        {
            // NFS grants an exclusive lock only on a file that is open for writing.
            file = exclusive
                ? File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None)
                : File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.Read, FileShare.Read);
        }
        catch (IOException) when (File.Exists(path))
        {
            return null;
        }

        // .NET has asked for the same lock, but passes over any refusal other than a rival's.
        int error = OperatingSystem.IsWindows() ? 0 : Posix.Lock(file, exclusive);
        if (error == Posix.WouldBlock)
        {
            file.Dispose();
            return null;
        }

        return new FileLock(file, error == 0 ? null : Marshal.GetPInvokeErrorMessage(error));
    }

    public void Dispose() => file.Dispose();
}
