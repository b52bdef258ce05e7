using ModelHost.Numerics;

namespace ModelHost.Fitters.Neighbours;

/// <summary>
/// The distinct histories of a sample, and what followed each. Equal ones are kept once, so that a series of a few
/// values, such as counts, is searched as quickly as any other.
/// </summary>
/// <param name="Terms">The terms that make up a history, none of them constant.</param>
/// <param name="Scales">One over each term's standard deviation, by which distances are measured.</param>
/// <param name="Points">The histories.</param>
/// <param name="Counts">How many rows had each.</param>
/// <param name="Sums">Per target, the sum of the values that followed each.</param>
internal sealed record Library(
    IReadOnlyList<Term> Terms, double[] Scales, double[][] Points, int[] Counts, double[][] Sums)
{
    /// <summary>The library of a sample, and the point that holds each of its rows.</summary>
    public static (Library Library, int[] PointOf) Of(Sample sample, IReadOnlyList<Term> terms)
    {
        Term[] varying = [.. terms.Where(term => Vectors.CentredSumOfSquares(sample.Column(term).Span) > 0)];
        ReadOnlyMemory<double>[] columns = [.. varying.Select(sample.Column)];
        var points = new OrderedDictionary<double[], int>(EqualityComparer<double[]>.Create(
            (a, b) => a.AsSpan().SequenceEqual(b), history => history.Aggregate(0, HashCode.Combine)));
        int[] pointOf = new int[sample.Count];
        for (int row = 0; row < pointOf.Length; row++)
        {
            double[] history = Array.ConvertAll(columns, column => column.Span[row]);
            points.TryAdd(history, 0, out pointOf[row]);
            points.SetAt(pointOf[row], points.GetAt(pointOf[row]).Value + 1);
        }

        double[][] sums = new double[sample.Data.TargetCount][];
        for (int target = 0; target < sums.Length; target++)
        {
            sums[target] = new double[points.Count];
            ReadOnlySpan<double> y = sample.Response(target).Span;
            for (int row = 0; row < y.Length; row++)
            {
                sums[target][pointOf[row]] += y[row];
            }
        }

        double[] scales = [.. columns.Select(column => 1 / Vectors.StandardDeviation(column.Span))];
        return (new Library(varying, scales, [.. points.Keys], [.. points.Values], sums), pointOf);
    }
}
