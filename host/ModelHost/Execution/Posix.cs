using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace ModelHost.Execution;

/// <summary>The calls of Linux and macOS that .NET does not offer, or whose failure it hides.</summary>
internal static class Posix
{
    private const int LockShared = 1, LockExclusive = 2, DoNotWait = 4;
    private const int KillSignal = 9;

    // Looked up as the runtime's own call is, so that a file system which preloads a library sees both.
    private static readonly Lazy<FlockFunction> Flock = new(() => Marshal.GetDelegateForFunctionPointer<FlockFunction>(
        NativeLibrary.GetExport(NativeLibrary.GetMainProgramHandle(), "flock")));

    [UnmanagedFunctionPointer(CallingConvention.Cdecl, SetLastError = true)]
    private delegate int FlockFunction(int file, int operation);

    /// <summary>The error number of a lock that another process holds.</summary>
    public static int WouldBlock => OperatingSystem.IsLinux() ? 11 : 35;

    /// <returns>0, or the number of the error.</returns>
    public static int Lock(SafeFileHandle file, bool exclusive) =>
        Flock.Value((int)file.DangerousGetHandle(), (exclusive ? LockExclusive : LockShared) | DoNotWait) == 0
            ? 0
            : Marshal.GetLastPInvokeError();

    /// <summary>Makes this process the leader of a group, which the processes that it starts will join.</summary>
    public static void LeadNewGroup() => _ = setsid();

    /// <summary>Kills what is left of the group that a process led.</summary>
    public static void KillGroup(int leader) => _ = kill(-leader, KillSignal);

    [DllImport("libc")]
    private static extern int setsid();

    [DllImport("libc")]
    private static extern int kill(int process, int signal);
}
