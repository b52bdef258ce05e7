namespace ModelHost.Tables;

/// <summary>A point that thinning kept.</summary>
/// <param name="Row">Its place among all the points.</param>
/// <param name="X">Its abscissa.</param>
/// <param name="Y">Its ordinate.</param>
/// <param name="IsExtreme">Whether it was kept for lying apart, and is not of the random sample.</param>
internal readonly record struct KeptPoint(int Row, double X, double Y, bool IsExtreme);

/// <summary>
/// Thins a scatter of any size in fixed memory, alike on every run. A random sample shows where the points are dense,
/// but misses rare ones, which may be all that explain the end of a curve. So it also keeps the lowest and highest on
/// each axis, and one point in each cell of a grid that the sample leaves empty.
/// </summary>
internal sealed class ThinnedScatter(int sampleSize)
{
    private const int Cells = 32;

    private readonly Random random = new(1);
    private readonly List<KeptPoint> sample = [];
    private KeptPoint?[] grid = new KeptPoint?[Cells * Cells];
    private Side across = new();
    private Side up = new();
    private int seen;

    /// <summary>Adds the next point, unless it is a hole.</summary>
    public void Add(double x, double y)
    {
        if (!double.IsFinite(x) || !double.IsFinite(y))
        {
            return;
        }

        var point = new KeptPoint(seen++, x, y, IsExtreme: true);

        // Reservoir sampling.
        if (sample.Count < sampleSize)
        {
            sample.Add(point with { IsExtreme = false });
        }
        else if (random.Next(seen) is int slot && slot < sampleSize)
        {
            sample[slot] = point with { IsExtreme = false };
        }

        if (across.Include(x, point) | up.Include(y, point))
        {
            KeptPoint[] kept = [.. grid.OfType<KeptPoint>()];
            grid = new KeptPoint?[grid.Length];
            Array.ForEach(kept, old => grid[CellOf(old)] ??= old);
        }

        grid[CellOf(point)] ??= point;
    }

    /// <summary>The kept points, in the order that they came.</summary>
    public List<KeptPoint> ToList()
    {
        HashSet<int> sampled = [.. sample.Select(CellOf)];
        IEnumerable<KeptPoint> lone = grid.OfType<KeptPoint>().Where(point => !sampled.Contains(CellOf(point)));
        KeptPoint[] ends = seen == 0 ? [] : [across.Lowest, across.Highest, up.Lowest, up.Highest];
        return [.. sample.Concat(lone).Concat(ends).DistinctBy(point => point.Row).OrderBy(point => point.Row)];
    }

    private int CellOf(KeptPoint point) => (Cells * across.CellOf(point.X)) + up.CellOf(point.Y);

    /// <summary>An axis of the grid. Cells are a power of two wide, so they merge whole as the range grows.</summary>
    private struct Side()
    {
        private double low = double.PositiveInfinity;
        private double high = double.NegativeInfinity;
        private double origin = double.NaN;
        private double width = double.Epsilon;

        public KeptPoint Lowest { get; private set; }

        public KeptPoint Highest { get; private set; }

        /// <summary>Extends the range to a point's value, and says whether the cells had to grow.</summary>
        public bool Include(double value, KeptPoint point)
        {
            if (value >= low && value <= high)
            {
                return false;
            }

            origin = double.IsNaN(origin) ? value : origin;
            (low, Lowest) = value < low ? (value, point) : (low, Lowest);
            (high, Highest) = value > high ? (value, point) : (high, Highest);
            double needed = (high / (Cells - 1)) - (low / (Cells - 1));
            if (needed <= width)
            {
                return false;
            }

            width = Math.ScaleB(1, Math.ILogB(needed) + 1);
            return true;
        }

        // The range never spans more cells than there are, so they can wrap round.
        public readonly int CellOf(double value) => (int)Math.Floor((value - origin) / width) & (Cells - 1);
    }
}
