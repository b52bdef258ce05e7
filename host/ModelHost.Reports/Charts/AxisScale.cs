namespace ModelHost.Reports.Charts;

/// <summary>The values that an axis must cover.</summary>
internal sealed class Extent
{
    // Differences of larger values could overflow.
    private const double Largest = 1e300;

    public double Low { get; private set; } = double.PositiveInfinity;

    public double High { get; private set; } = double.NegativeInfinity;

    public double Length => High - Low;

    public bool IsEmpty => Low > High;

    public void Include(double value)
    {
        if (Math.Abs(value) < Largest)
        {
            Low = Math.Min(Low, value);
            High = Math.Max(High, value);
        }
    }

    /// <summary>The extent with a margin at both ends, or with some room about a single value.</summary>
    public Extent Widened(double share)
    {
        double size = Math.Max(Math.Abs(Low), Math.Abs(High));
        double margin = Length > Math.Max(1e-13 * size, 1 / Largest) ? share * Length : Math.Max(1, 1e-6 * size);
        return new Extent { Low = Low - margin, High = High + margin };
    }
}

/// <summary>Maps values to pixels.</summary>
/// <param name="Extent">The values.</param>
/// <param name="Start">The pixel of the lowest.</param>
/// <param name="End">The pixel of the highest.</param>
internal sealed record AxisScale(Extent Extent, double Start, double End)
{
    public double Pixels => Math.Abs(End - Start);

    /// <summary>The pixel of a value. One outside the extent goes to the edge.</summary>
    public double this[double value] =>
        Start + ((End - Start) * Math.Clamp((value - Extent.Low) / Extent.Length, 0, 1));
}
