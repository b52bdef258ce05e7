using ModelHost.Numerics;

namespace ModelHost.Transforms;

/// <summary>
/// Classical decomposition: each season's mean distance from a centred moving average, so that a trend biases none.
/// </summary>
/// <param name="Effects">One per season, averaging 0. In a multiplicative season they are shares of the level.</param>
/// <param name="ErrorVariance">The sampling variance of an effect.</param>
/// <param name="IsMultiplicative">Whether the distances are ratios.</param>
internal sealed record SeasonalEffects(double[] Effects, double ErrorVariance, bool IsMultiplicative)
{
    /// <summary>The variance of the true effects.</summary>
    public double Variance =>
        Math.Max(0, Effects.Sum(effect => effect * effect) / (Effects.Length - 1) - ErrorVariance);

    /// <returns>The effects, or null if some season is never amid a whole cycle.</returns>
    public static SeasonalEffects? Of(ReadOnlySpan<double> values, long start, int period, bool multiplicative)
    {
        double[] sums = new double[period];
        int[] counts = new int[period];
        double squares = 0;
        double[] trend = Decomposition.Trend(values, period, overHoles: false);
        for (int row = 0; row < values.Length; row++)
        {
            if (!double.IsNaN(trend[row]))
            {
                int season = Decomposition.SeasonOf(start + row, period);
                double distance = multiplicative ? values[row] / trend[row] - 1 : values[row] - trend[row];
                sums[season] += distance;
                counts[season]++;
                squares += distance * distance;
            }
        }

        if (counts.Contains(0))
        {
            return null;
        }

        double[] means = [.. sums.Zip(counts, (sum, count) => sum / count)];
        double centre = means.Average(), unit = multiplicative ? 1 + centre : 1;
        double within = Math.Max(0, squares - means.Zip(sums, (mean, sum) => mean * sum).Sum())
            / Math.Max(1, counts.Sum() - period);
        return new([.. means.Select(mean => (mean - centre) / unit)], within / counts.Average(), multiplicative);
    }

    /// <summary>Draws the effects towards 0 by the share of their spread that is noise (James and Stein).</summary>
    public SeasonalEffects Shrunk()
    {
        double share = Variance > 0 ? Variance / (Variance + ErrorVariance) : 0;
        return this with { Effects = Array.ConvertAll(Effects, effect => share * effect) };
    }

    public SeriesMap Removal() =>
        IsMultiplicative ? new SeasonalRatio([.. Effects.Select(effect => 1 + effect)]) : new Rescale(Effects, 1);
}
