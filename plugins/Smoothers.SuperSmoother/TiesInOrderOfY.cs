using System.Numerics;
using System.Runtime.CompilerServices;

namespace ModelHost.Smoothers.SuperSmoother;

/// <summary>
/// Sorts the points at each tied x by y before smoothing, as R's <c>supsmu</c> does. It matters wherever a window ends
/// within a run of ties. The fit is the same throughout a run, so there is nothing to sort back.
/// </summary>
internal sealed class TiesInOrderOfY(
    Abscissae points, ReadOnlyMemory<double> x, Func<Abscissae, IParameterizedSmoother> prepare)
    : IParameterizedSmoother
{
    // Up to here, counting beats a sort.
    private const int ShortRun = 512;

    // Weights move with their y, so where they differ within a run nothing can be prepared ahead.
    private readonly IParameterizedSmoother? prepared = HasEvenRuns(points) ? prepare(points) : null;

    public void Smooth(ReadOnlySpan<double> y, double smoothness, Span<double> fitted)
    {
        using var columns = new Columns(3, y.Length);
        Sort(y, columns).Smooth(columns[0][..y.Length], smoothness, fitted);
    }

    public SmoothingParameter Parameter(ReadOnlySpan<double> y, double smoothness)
    {
        using var columns = new Columns(3, y.Length);
        return Sort(y, columns).Parameter(columns[0][..y.Length], smoothness);
    }

    // Leaves the sorted y in the first column, and returns the smoother for its weights.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private IParameterizedSmoother Sort(ReadOnlySpan<double> y, Columns columns)
    {
        Span<double> sorted = columns[0][..y.Length], weights = columns[1][..y.Length];
        ReadOnlySpan<double> givenWeights = points.Weights.AsSpan(0, y.Length);
        y.CopyTo(sorted);
        givenWeights.CopyTo(weights);
        foreach (Range run in points.Ties)
        {
            if (y[run].Length <= ShortRun)
            {
                SortByCounting(y[run], givenWeights[run], sorted[run], weights[run], columns[2]);
            }
            else if (prepared is null)
            {
                SortByOrder(y[run], givenWeights[run], sorted[run], weights[run]);
            }
            else
            {
                sorted[run].Sort();
            }
        }

        return prepared ?? prepare(new Abscissae(x.Span, weights));
    }

    // A point's place is the number of smaller y. That is quadratic, but has no branch to mispredict.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SortByCounting(
        ReadOnlySpan<double> y, ReadOnlySpan<double> w, Span<double> sortedY, Span<double> sortedW, Span<double> spare)
    {
        Span<Vector<double>> blocks = Columns.Blocks(spare, 0, y.Length);
        y.CopyTo(spare);
        Span<short> taken = stackalloc short[y.Length];
        for (int block = 0, i = 0; block < blocks.Length; block++)
        {
            Vector<long> smaller = Vector<long>.Zero;
            Vector<double> these = blocks[block];
            foreach (double other in y)
            {
                smaller -= Vector.LessThan(new Vector<double>(other), these);
            }

            for (int lane = 0; lane < Vector<double>.Count && i < y.Length; lane++, i++)
            {
                int place = (int)smaller[lane];
                place += taken[place]++;
                sortedY[place] = y[i];
                sortedW[place] = w[i];
            }
        }
    }

    private static void SortByOrder(
        ReadOnlySpan<double> y, ReadOnlySpan<double> w, Span<double> sortedY, Span<double> sortedW)
    {
        int[] order = SortOrder.Of(y);
        for (int i = 0; i < order.Length; i++)
        {
            sortedY[i] = y[order[i]];
            sortedW[i] = w[order[i]];
        }
    }

    private static bool HasEvenRuns(Abscissae points) =>
        Array.TrueForAll(points.Ties, run => !points.Weights.AsSpan(run).ContainsAnyExcept(points.Weights[run.Start]));
}
