using System.Runtime.CompilerServices;
using ModelHost.Numerics;

namespace ModelHost.Smoothers.Kernel;

/// <summary>The points from Start up to End, which lie between grid node Node, at x = Left, and the next.</summary>
internal readonly record struct Cell(int Start, int End, int Node, double Left);

/// <summary>
/// An even grid under ascending x, and the truncated Gaussian kernel on it. A gap wider than the kernel is closed up
/// to that width, so an outlier costs a few nodes however far out it lies.
/// </summary>
internal sealed class KernelGrid
{
    /// <summary>The distance between nodes, in bandwidths.</summary>
    public const double Step = 1.0 / 8;

    // Six bandwidths, where the kernel is 1.5e-8.
    private const int Radius = 48;

    // K, K d and K d² at the nodes within the radius.
    private static readonly double[][] Taps = [Tabulate(0), Tabulate(1), Tabulate(2)];

    public KernelGrid(ReadOnlySpan<double> x, double bandwidth)
    {
        double spacing = Step * bandwidth, left = x[0];
        int node = Radius;
        List<Cell> cells = [];
        for (int start = 0, end; start < x.Length; start = end)
        {
            double skipped = Math.Floor((x[start] - left) / spacing);
            bool isGap = skipped > Radius + 1;
            node += isGap ? Radius + 2 : (int)skipped;
            left = isGap ? x[start] : left + skipped * spacing;
            end = start + 1;
            while (end < x.Length && x[end] - left < spacing)
            {
                end++;
            }

            cells.Add(new Cell(start, end, node, left));
        }

        Cells = [.. cells];
        NodeCount = node + 2 + Radius;
    }

    /// <summary>The kernel at a distance of one step.</summary>
    public static double Neighbour { get; } = Math.Exp(-0.5 * Step * Step);

    /// <summary>The cells that hold points, ascending.</summary>
    public Cell[] Cells { get; }

    public int NodeCount { get; }

    /// <summary>The sum about a node of K d^power times the value binned at each node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Convolve(ReadOnlySpan<double> binned, int node, int power) =>
        Vectors.Dot(Taps[power], binned[(node - Radius)..]);

    private static double[] Tabulate(int power)
    {
        double[] taps = new double[2 * Radius + 1];
        for (int i = 0; i < taps.Length; i++)
        {
            double d = (i - Radius) * Step;
            taps[i] = Math.Exp(-0.5 * d * d) * Math.Pow(d, power);
        }

        return taps;
    }
}
