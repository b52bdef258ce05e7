using System.Numerics;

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
        using var columns = new Columns(1, y.Length);
        Sort(y, columns[0]).Smooth(columns[0][..y.Length], smoothness, fitted);
    }

    public SmoothingParameter Parameter(ReadOnlySpan<double> y, double smoothness)
    {
        using var columns = new Columns(1, y.Length);
        return Sort(y, columns[0]).Parameter(columns[0][..y.Length], smoothness);
    }

    // Writes the sorted y, and returns the smoother for its weights.
    private IParameterizedSmoother Sort(ReadOnlySpan<double> y, Span<double> sorted)
    {
        ReadOnlySpan<double> givenWeights = points.Weights.Span;
        double[] weights = prepared is null ? givenWeights.ToArray() : [];
        Span<double> spare = stackalloc double[Columns.Padded(ShortRun)], unused = stackalloc double[ShortRun];
        y.CopyTo(sorted);
        foreach (Range run in points.Ties)
        {
            if (y[run].Length <= ShortRun)
            {
                Span<double> sortedWeights = prepared is null ? weights.AsSpan(run) : unused;
                SortByCounting(y[run], givenWeights[run], sorted[run], sortedWeights, spare);
            }
            else if (prepared is null)
            {
                SortByOrder(y[run], givenWeights[run], sorted[run], weights.AsSpan(run));
            }
            else
            {
                sorted[run].Sort();
            }
        }

        return prepared ?? prepare(new Abscissae(x, weights));
    }

    // A point's place is the number of smaller y. That is quadratic, but has no branch to mispredict.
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

    private static bool HasEvenRuns(Abscissae points) => Array.TrueForAll(
        points.Ties, run => !points.Weights.Span[run].ContainsAnyExcept(points.Weights.Span[run.Start]));
}
