using System.Runtime.InteropServices;
using MathNet.Numerics.Statistics;

namespace ModelHost.Fitters.Neighbours;

/// <summary>A point of the library near a query, with its rows and the sum of what followed them.</summary>
internal record struct Neighbour(int Point, double Distance, int Count, double Sum)
{
    public static int NearestFirst(Neighbour a, Neighbour b) => a.Distance.CompareTo(b.Distance);
}

/// <summary>A row of the library that a search must not see.</summary>
internal readonly record struct LeftOut(int Point, double Value)
{
    public static LeftOut None => new(-1, 0);
}

/// <summary>Finds the k rows nearest to a query, and all that tie with the farthest. It serves one thread.</summary>
internal sealed class NearestPoints(Library library, KdTree tree, int target, int k)
{
    // Distances that differ by less than this share are equal but for rounding, which the data's units would decide.
    private const double Tie = 1 + 1e-9;

    private readonly List<Neighbour> found = [];
    private LeftOut leftOut;
    private int trimAt;

    /// <summary>The squared distance beyond which no point is wanted.</summary>
    public double Bound { get; private set; }

    public static bool Ties(double nearer, double farther) => farther <= nearer * Tie;

    /// <summary>The neighbours, in no order. They last until the next search.</summary>
    public Span<Neighbour> Find(ReadOnlySpan<double> query, LeftOut without)
    {
        (leftOut, trimAt, Bound) = (without, k + k / 2, double.PositiveInfinity);
        found.Clear();
        tree.Visit(query, this);
        Trim(countingRows: false);

        int rows = 0;
        foreach (ref Neighbour neighbour in CollectionsMarshal.AsSpan(found))
        {
            bool own = neighbour.Point == leftOut.Point;
            neighbour.Count = library.Counts[neighbour.Point] - (own ? 1 : 0);
            neighbour.Sum = library.Sums[target][neighbour.Point] - (own ? leftOut.Value : 0);
            rows += neighbour.Count;
        }

        if (rows > found.Count)
        {
            Trim(countingRows: true);
        }

        foreach (ref Neighbour neighbour in CollectionsMarshal.AsSpan(found))
        {
            neighbour.Distance = Math.Sqrt(neighbour.Distance);
        }

        return CollectionsMarshal.AsSpan(found);
    }

    /// <summary>Takes a point that lies within the bound.</summary>
    public void Add(int point, double squaredDistance)
    {
        if (point != leftOut.Point || library.Counts[point] > 1)
        {
            found.Add(new Neighbour(point, squaredDistance, 1, 0));
        }

        if (found.Count >= trimAt)
        {
            Trim(countingRows: false);
            trimAt = 2 * found.Count;
        }
    }

    // Brings the bound in to the kth point or row. Doing so now and then is several times as fast as keeping a heap.
    private void Trim(bool countingRows)
    {
        Span<Neighbour> all = CollectionsMarshal.AsSpan(found);
        if (countingRows || all.Length >= k)
        {
            Bound = Tie * Tie * (countingRows ? KthRow(all) : KthPoint(all));
        }

        int kept = 0;
        foreach (Neighbour neighbour in all)
        {
            all[kept] = neighbour;
            kept += neighbour.Distance <= Bound ? 1 : 0;
        }

        CollectionsMarshal.SetCount(found, kept);
    }

    private double KthPoint(ReadOnlySpan<Neighbour> all)
    {
        double[] distances = new double[all.Length];
        for (int i = 0; i < all.Length; i++)
        {
            distances[i] = all[i].Distance;
        }

        return ArrayStatistics.OrderStatisticInplace(distances, k);
    }

    private double KthRow(Span<Neighbour> all)
    {
        all.Sort(Neighbour.NearestFirst);
        int last = 0;
        for (int rows = all[0].Count; rows < k; rows += all[last].Count)
        {
            last++;
        }

        return all[last].Distance;
    }
}
