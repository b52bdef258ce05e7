using System.Diagnostics;
using System.Runtime.InteropServices;

namespace ModelHost.Execution.Isolation;

/// <summary>Ties the processes that plugins start, such as interpreters, to the life of the child process.</summary>
internal static class ProcessGroup
{
    /// <summary>Called by the child before any plugin runs.</summary>
    public static void Lead()
    {
        if (OperatingSystem.IsWindows())
        {
            JoinJobThatEndsWithThisProcess();
        }
        else
        {
            Posix.LeadNewGroup();
        }
    }

    /// <summary>Called by the parent: kills a child if it lives, and whatever it has left behind.</summary>
    public static void Kill(Process child)
    {
        child.Kill(entireProcessTree: true);
        KillMembers(child.Id);
    }

    /// <summary>Called by a child that has lost its parent.</summary>
    public static void KillOwn()
    {
        KillMembers(Environment.ProcessId);
        Process.GetCurrentProcess().Kill();
    }

    private static void KillMembers(int leader)
    {
        if (!OperatingSystem.IsWindows())
        {
            Posix.KillGroup(leader);
        }
    }

    // Windows kills the members of this job object when its one handle closes, which is when this process ends.
    private static void JoinJobThatEndsWithThisProcess()
    {
        const int ExtendedLimits = 9, KillOnClose = 0x2000, OffsetOfFlags = 16;
        const nint ThisProcess = -1;

        // JOBOBJECT_EXTENDED_LIMIT_INFORMATION, with nothing set but its flags.
        byte[] limits = new byte[Environment.Is64BitProcess ? 144 : 112];
        BitConverter.TryWriteBytes(limits.AsSpan(OffsetOfFlags), KillOnClose);
        nint job = CreateJobObjectW(0, 0);
        _ = SetInformationJobObject(job, ExtendedLimits, limits, limits.Length)
            && AssignProcessToJobObject(job, ThisProcess);
    }

    [DllImport("kernel32")]
    private static extern nint CreateJobObjectW(nint attributes, nint name);

    [DllImport("kernel32")]
    private static extern bool SetInformationJobObject(nint job, int kind, byte[] information, int length);

    [DllImport("kernel32")]
    private static extern bool AssignProcessToJobObject(nint job, nint process);
}
