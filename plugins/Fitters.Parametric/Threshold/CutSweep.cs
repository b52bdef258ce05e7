using System.Numerics;

namespace ModelHost.Fitters.Parametric;

/// <summary>
/// Visits every cut of a run of arranged rows, one per vector lane at a time, with the regressions on either side.
/// Moving a cut moves one row's cross-products, so a sweep costs O(n p³) however many orders it serves.
/// </summary>
internal sealed class CutSweep
{
    private readonly Arrangement arrangement;
    private readonly LaneReader reader;
    private readonly LaneMoments whole;
    private readonly int lastCut;
    private readonly CancellationToken cancellation;

    /// <summary>Cuts the rows from <paramref name="from"/> up to <paramref name="to"/>.</summary>
    /// <param name="table">The regressions.</param>
    /// <param name="arrangement">The order of their rows.</param>
    /// <param name="from">The first position.</param>
    /// <param name="to">The position after the last, at least twice <paramref name="leastRows"/> on.</param>
    /// <param name="leastRows">How many rows each side must keep.</param>
    /// <param name="cancellation">The signal to stop.</param>
    public CutSweep(
        RegressionTable table, Arrangement arrangement, int from, int to, int leastRows, CancellationToken cancellation)
    {
        this.arrangement = arrangement;
        this.cancellation = cancellation;
        int firstMoved = from + leastRows - 1;
        lastCut = to - leastRows;
        reader = new LaneReader(table, arrangement, firstMoved, lastCut);
        var head = LaneMoments.Of(table, new LaneReader(table, arrangement, from, firstMoved));
        var body = LaneMoments.Of(table, reader);
        var tail = LaneMoments.Of(table, new LaneReader(table, arrangement, lastCut, to));

        (Below, Above, whole) = (new(table), new(table), new(table));
        Below.AddAllLanes(head);
        Below.AddEarlierLanes(body);
        whole.AddAllLanes(head);
        whole.AddAllLanes(body);
        whole.AddAllLanes(tail);
    }

    public LaneMoments Below { get; }

    public LaneMoments Above { get; }

    /// <summary>How far each lane has moved.</summary>
    public int Step { get; private set; } = -1;

    /// <summary>To add to a cost: infinite in lanes whose cut is not allowed, and otherwise 0.</summary>
    public Vector<double> Barrier { get; private set; }

    /// <summary>The regressions on a run of rows with no cut, the same in every lane.</summary>
    public static LaneMoments Uncut(RegressionTable table, Arrangement arrangement, int from, int to)
    {
        var moments = new LaneMoments(table);
        moments.AddAllLanes(LaneMoments.Of(table, new LaneReader(table, arrangement, from, to)));
        moments.Solve();
        return moments;
    }

    public int CutAt(int lane, int step) => reader.PositionOf(lane, step) + 1;

    /// <summary>Moves on until some lane has a cut that is allowed, and fits both sides.</summary>
    public bool MoveNext()
    {
        while (++Step < reader.Steps)
        {
            cancellation.ThrowIfCancellationRequested();
            Below.Add(reader.Read(Step));
            Vector<double> barrier = default, closed = new(double.PositiveInfinity);
            for (int lane = 0; lane < Vector<double>.Count; lane++)
            {
                if (CutAt(lane, Step) is int cut && (cut > lastCut || !arrangement.CanCut(cut)))
                {
                    barrier = barrier.WithElement(lane, double.PositiveInfinity);
                }
            }

            if (barrier != closed)
            {
                Barrier = barrier;
                Above.SetToDifference(whole, Below);
                Below.Solve();
                Above.Solve();
                return true;
            }
        }

        return false;
    }
}
