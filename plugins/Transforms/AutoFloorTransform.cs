namespace ModelHost.Transforms;

[Transform("auto-floor", "Raises negative forecasts to 0, if the series has never been negative.")]
public sealed class AutoFloorTransform : BuiltInTransform
{
    internal override SeriesMap Estimate(ReadOnlySpan<double> values, long start, int? period) =>
        ZeroFloor.HasNegative(values) ? new Identity() : new ZeroFloor();
}
