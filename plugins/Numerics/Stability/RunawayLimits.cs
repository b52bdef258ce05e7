namespace ModelHost.Numerics;

/// <summary>The range of some data, by which a forecast that runs away from them is known.</summary>
internal readonly record struct RunawayLimits(double Low, double High)
{
    // In ranges of the data. No trend or cycle that a short series can show comes near it in a few steps.
    private const double Far = 5;

    /// <summary>The steps for which that holds. Further out, the limits widen as steady growth would.</summary>
    public const int Steps = 6;

    public static RunawayLimits Of(ReadOnlySpan<double> values)
    {
        (double low, double high) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (double value in values)
        {
            (low, high) = (double.MinNumber(low, value), double.MaxNumber(high, value));
        }

        return new(low, high);
    }

    public bool ArePassedBy(double mean, int step)
    {
        double reach = Far * (High - Low) * Math.Max(1, (double)step / Steps) + 1e-9 * Math.Abs(High);
        return mean < Low - reach || mean > High + reach;
    }
}
