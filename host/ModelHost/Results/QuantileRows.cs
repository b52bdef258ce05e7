using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using ModelHost.Tables;

namespace ModelHost.Results;

/// <summary>The rows of quantiles.csv: a normal probability plot.</summary>
internal static class QuantileRows
{
    private const int MostPoints = 200;

    /// <summary>Every residual of a short series. A long one keeps points evenly spaced along the plot.</summary>
    public static IEnumerable<QuantileRow> Of(RowKey key, ReadOnlyMemory<double> shocks)
    {
        double[] sorted = shocks.ToArray();
        SortOrder.Sort(sorted);
        (double mean, double spread) = ArrayStatistics.MeanStandardDeviation(sorted);
        int count = sorted.Length;
        if (!(spread > 0 && double.IsFinite(spread)))
        {
            return [];
        }

        // As R's ppoints does for more than ten values.
        double Score(int rank) => Normal.InvCDF(0, 1, (rank + 0.5) / count);
        int RankAt(int point) => (int)(count * Normal.CDF(0, 1, Score(0) * (1 - 2.0 * point / (MostPoints - 1))));
        IEnumerable<int> ranks = count <= MostPoints
            ? Enumerable.Range(0, count)
            : Enumerable.Range(0, MostPoints).Select(RankAt).Distinct();
        return ranks.Select(rank =>
            new QuantileRow { Key = key, Normal = Score(rank), Residual = (sorted[rank] - mean) / spread });
    }
}
