using ModelHost.Numerics;

namespace ModelHost.Fitters.Neighbours;

/// <summary>A k-d tree (Friedman, Bentley and Finkel 1977), which halves each cell across its widest side.</summary>
internal sealed class KdTree
{
    private const int LeafSize = 16;

    private readonly double[] scales;

    // The points in the order of the leaves, and their coordinates side by side in that order.
    private readonly int[] order;
    private readonly double[] coordinates;

    // A cell is a range of that order, and its split is kept at its middle.
    private readonly (int Axis, double At)[] splits;

    public KdTree(double[][] points, double[] scales)
    {
        this.scales = scales;
        order = [.. Enumerable.Range(0, points.Length)];
        splits = new (int, double)[points.Length];
        Split(points, new double[points.Length], 0, points.Length);
        coordinates = [.. order.SelectMany(point => points[point])];
    }

    /// <summary>Gives the search every point that lies within its bound, the nearer cells first.</summary>
    public void Visit(ReadOnlySpan<double> query, NearestPoints search) =>
        Visit(query, search, 0, order.Length, 0, new double[scales.Length]);

    private void Split(double[][] points, double[] keys, int first, int end)
    {
        if (end - first <= LeafSize)
        {
            return;
        }

        double ReadSide(int along)
        {
            for (int i = first; i < end; i++)
            {
                keys[i] = points[order[i]][along];
            }

            (double low, double high) = Vectors.Range(keys.AsSpan(first..end));
            return scales[along] * (high - low);
        }

        int axis = Enumerable.Range(0, scales.Length).MaxBy(ReadSide);
        ReadSide(axis);
        Array.Sort(keys, order, first, end - first);
        int middle = (first + end) / 2;
        splits[middle] = (axis, keys[middle]);
        Split(points, keys, first, middle);
        Split(points, keys, middle, end);
    }

    // The gaps are the squared distances from the query to the cell along each axis, and reach is their sum.
    private void Visit(
        ReadOnlySpan<double> query, NearestPoints search, int first, int end, double reach, double[] gaps)
    {
        if (end - first <= LeafSize)
        {
            for (int i = first; i < end; i++)
            {
                double distance = SquaredDistance(query, coordinates.AsSpan(i * query.Length, query.Length));
                if (distance <= search.Bound)
                {
                    search.Add(order[i], distance);
                }
            }

            return;
        }

        int middle = (first + end) / 2;
        (int axis, double at) = splits[middle];
        double beyond = (query[axis] - at) * scales[axis], gap = gaps[axis];
        Visit(query, search, beyond < 0 ? first : middle, beyond < 0 ? middle : end, reach, gaps);

        // Rounding in the running sum must not hide a point that ties with the farthest.
        reach += beyond * beyond - gap;
        if (reach <= search.Bound * (1 + 1e-9))
        {
            gaps[axis] = beyond * beyond;
            Visit(query, search, beyond < 0 ? middle : first, beyond < 0 ? end : middle, reach, gaps);
            gaps[axis] = gap;
        }
    }

    private double SquaredDistance(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int j = 0; j < a.Length; j++)
        {
            double difference = (a[j] - b[j]) * scales[j];
            sum += difference * difference;
        }

        return sum;
    }
}
