using System.Buffers;
using System.Runtime.CompilerServices;
using static ModelHost.Smoothers.Kernel.KernelGrid;

namespace ModelHost.Smoothers.Kernel;

/// <summary>
/// Local fits in linear time, by linear binning. Each point's distance from its node is binned with it, so only the
/// kernel is approximated, by bilinear interpolation that is within Step² / 4 of its peak. The fit is still least
/// squares at the points' own x, and so reproduces a constant or a line exactly.
/// </summary>
internal sealed class BinnedFit : ILocalFit
{
    private readonly ReadOnlyMemory<double> x;
    private readonly ReadOnlyMemory<double> weights;
    private readonly double perBandwidth;
    private readonly bool sloped;
    private readonly KernelGrid grid;

    // Per cell, the moments under the kernels of its left and right nodes, both taken about the left one.
    private readonly LocalMoments[] moments;
    private double trace = double.NaN;

    public BinnedFit(ReadOnlyMemory<double> x, ReadOnlyMemory<double> weights, double bandwidth, bool sloped)
    {
        this.x = x;
        this.weights = weights;
        this.sloped = sloped;
        perBandwidth = 1 / bandwidth;
        grid = new KernelGrid(x.Span, bandwidth);
        double[] m0 = new double[grid.NodeCount], m1 = new double[grid.NodeCount], m2 = new double[grid.NodeCount];
        Bin(default, m0, m1, m2);

        LocalMoments About(int node) => sloped
            ? new LocalMoments(
                Convolve(m0, node, 0),
                Convolve(m0, node, 1) + Convolve(m1, node, 0),
                Convolve(m0, node, 2) + 2 * Convolve(m1, node, 1) + Convolve(m2, node, 0))
            : new LocalMoments(Convolve(m0, node, 0), 0, 0);

        moments = new LocalMoments[2 * grid.Cells.Length];
        for (int c = 0; c < grid.Cells.Length; c++)
        {
            moments[2 * c] = About(grid.Cells[c].Node);
            moments[2 * c + 1] = About(grid.Cells[c].Node + 1).Shift(-Step);
        }
    }

    public double Trace => double.IsNaN(trace) ? trace = SumLeverages() : trace;

    public void Fit(Span<double> y, Estimand what)
    {
        int nodes = grid.NodeCount;
        double[] scratch = ArrayPool<double>.Shared.Rent(3 * nodes);
        scratch.AsSpan(0, 3 * nodes).Clear();
        Span<double> m0 = scratch.AsSpan(0, nodes), m1 = scratch.AsSpan(nodes, nodes);
        Bin(y, m0, m1, scratch.AsSpan(2 * nodes, nodes));

        (double T0, double T1) right = default;
        for (int c = 0, rightNode = -1; c < grid.Cells.Length; c++)
        {
            int node = grid.Cells[c].Node;
            (double T0, double T1) left = node == rightNode ? right : SumsAbout(node, m0, m1);
            rightNode = node + 1;
            right = SumsAbout(rightNode, m0, m1);
            FitCell(c, left, (right.T0, right.T1 + Step * right.T0), what, y);
        }

        ArrayPool<double>.Shared.Return(scratch);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double T0, double T1) SumsAbout(int node, ReadOnlySpan<double> m0, ReadOnlySpan<double> m1) =>
        (Convolve(m0, node, 0), sloped ? Convolve(m0, node, 1) + Convolve(m1, node, 0) : 0);

    private void FitCell(
        int c, (double T0, double T1) left, (double T0, double T1) right, Estimand what, Span<double> y)
    {
        Cell cell = grid.Cells[c];
        ReadOnlySpan<double> xs = x.Span;
        LocalMoments from = moments[2 * c], to = moments[2 * c + 1];
        for (int i = cell.Start; i < cell.End; i++)
        {
            double d = (xs[i] - cell.Left) * perBandwidth, share = d / Step;
            double t0 = left.T0 + share * (right.T0 - left.T0);
            double t1 = left.T1 + share * (right.T1 - left.T1) - d * t0;
            y[i] = Solve(from.Towards(to, share), d, t0, t1, what);
        }
    }

    private double SumLeverages()
    {
        ReadOnlySpan<double> xs = x.Span, w = weights.Span;
        double sum = 0;
        for (int c = 0; c < grid.Cells.Length; c++)
        {
            Cell cell = grid.Cells[c];
            for (int i = cell.Start; i < cell.End; i++)
            {
                double d = (xs[i] - cell.Left) * perBandwidth, share = d / Step;
                double ownKernel = 1 - 2 * share * (1 - share) * (1 - Neighbour);
                sum += Solve(moments[2 * c].Towards(moments[2 * c + 1], share), d, ownKernel * w[i], 0, Estimand.Level);
            }
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Solve(LocalMoments aboutNode, double d, double t0, double t1, Estimand what) =>
        sloped ? aboutNode.Shift(d).Line(t0, t1, what) : t0 / aboutNode.S0;

    // Shares w y, w y d and w y d² between the nodes on either side, with d taken from each. An empty y stands for 1.
    private void Bin(ReadOnlySpan<double> y, Span<double> m0, Span<double> m1, Span<double> m2)
    {
        ReadOnlySpan<double> xs = x.Span, w = weights.Span;
        foreach (Cell cell in grid.Cells)
        {
            double p0 = 0, p1 = 0, p2 = 0, p3 = 0;
            for (int i = cell.Start; i < cell.End; i++)
            {
                double d = (xs[i] - cell.Left) * perBandwidth, value = y.IsEmpty ? w[i] : w[i] * y[i];
                p0 += value;
                p1 += value * d;
                p2 += value * d * d;
                p3 += value * d * d * d;
            }

            LocalMoments handed = new(p1 / Step, p2 / Step, p3 / Step), received = handed.Shift(Step);
            m0[cell.Node] += p0 - handed.S0;
            m1[cell.Node] += p1 - handed.S1;
            m2[cell.Node] += p2 - handed.S2;
            m0[cell.Node + 1] += received.S0;
            m1[cell.Node + 1] += received.S1;
            m2[cell.Node + 1] += received.S2;
        }
    }
}
