using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace ModelHost.Execution;

/// <summary>
/// What decides a figure's last digits: vectors of another width add in another order, and a fused multiply-add
/// rounds once where a plain one rounds twice.
/// </summary>
internal static class Processor
{
    /// <summary>That of this process, such as "X64 with 256-bit vectors and FMA".</summary>
    public static string Kind { get; } = Describe();

    /// <summary>A warning if jobs ran on more than one kind.</summary>
    public static IEnumerable<Notice> Warnings(IReadOnlyCollection<string> kinds)
    {
        if (kinds.Count > 1)
        {
            yield return new Notice(
                $"the jobs ran on processors that give different last digits ({string.Join("; ", kinds)}). "
                + "For the same bytes at every run, keep to one kind, as with --sbatch=--constraint=NAME",
                Model: null,
                Series: "",
                Count: 1);
        }
    }

    private static string Describe()
    {
        // Vector<T> may be narrower than the widest vectors, which the tensor library uses.
        int usual = 8 * Vector<byte>.Count;
        string widths = Vector512.IsHardwareAccelerated && usual < 512 ? $"{usual}- and 512" : $"{usual}";
        string fused = Fma.IsSupported || AdvSimd.IsSupported ? " and FMA" : "";
        return $"{RuntimeInformation.ProcessArchitecture} with {widths}-bit vectors{fused}";
    }
}
