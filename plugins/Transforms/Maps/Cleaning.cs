using ModelHost.Numerics;

namespace ModelHost.Transforms;

/// <summary>Replaces each wild value by the median of the five before it, and blanks the rows before a time.</summary>
/// <param name="Limit">The distance from that median beyond which a value may be wild; null if none is.</param>
/// <param name="From">The time at which the series starts in earnest; null to keep every row.</param>
internal sealed record Cleaning(double? Limit, long? From) : SeriesMap(Name)
{
    public const string Name = "cleaning";

    internal override bool IsValid => Limit is null or > 0;

    public override double[] Apply(ReadOnlySpan<double> values, long start) =>
        WildValues.Clean(values, blanked: (int)Math.Clamp((From ?? start) - start, 0, values.Length), Limit);

    public override void Invert(SamplePaths paths, int target, Frame past)
    {
    }

    public override double? Undo(double value) => value;
}
