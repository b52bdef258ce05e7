namespace ModelHost.Numerics;

/// <summary>Classical decomposition, which measures a season from a centred moving average of one cycle.</summary>
internal static class Decomposition
{
    /// <summary>The season of a time, from 0.</summary>
    public static int SeasonOf(long time, int period) => (int)((time % period + period) % period);

    /// <summary>The moving average at each row. It is NaN within half a cycle of either end.</summary>
    /// <param name="values">The series, with NaN at holes.</param>
    /// <param name="period">The rows in a cycle.</param>
    /// <param name="overHoles">Whether a cycle with holes gives the mean of its other values, and not NaN.</param>
    public static double[] Trend(ReadOnlySpan<double> values, int period, bool overHoles)
    {
        double[] trend = new double[values.Length];
        Array.Fill(trend, double.NaN);
        for (int half = period / 2, row = half; row + half < values.Length; row++)
        {
            ReadOnlySpan<double> cycle = values.Slice(row - half, 2 * half + 1);
            double total = period % 2 == 0 ? -(cycle[0] + cycle[^1]) / 2 : 0;
            foreach (double value in cycle)
            {
                total += value;
            }

            trend[row] = overHoles && double.IsNaN(total)
                ? cycle.ToArray().Where(double.IsFinite).DefaultIfEmpty().Average()
                : total / period;
        }

        return trend;
    }

    /// <summary>The adjusted R² of the seasons' means, for the departures from the trend.</summary>
    public static double SeasonalStrength(double[] values, int period)
    {
        double[] trend = Trend(values, period, overHoles: true);
        ILookup<int, double> seasons = Enumerable.Range(0, values.Length)
            .Where(row => double.IsFinite(values[row] - trend[row]))
            .ToLookup(row => row % period, row => values[row] - trend[row]);
        double[] all = [.. seasons.SelectMany(season => season)];
        if (all.Length < 1.5 * period)
        {
            return 0;
        }

        double within = seasons.Sum(season => Vectors.CentredSumOfSquares([.. season])) / (all.Length - period);
        return 1 - within / (Vectors.CentredSumOfSquares(all) / (all.Length - 1));
    }
}
