using ModelHost.Numerics;

namespace ModelHost.Transforms;

[Transform("clean", "Replaces wild values, and leaves out a long run of zeros before the series starts.")]
public sealed class CleanTransform : BuiltInTransform, ICleaningTransform
{
    public string Replacement => "the median of the five values before";

    internal override SeriesMap Estimate(ReadOnlySpan<double> values, long start, int? period)
    {
        int zeros = WildValues.LeadingZeros(values);
        return new Cleaning(WildValues.Limit(values[zeros..].ToArray()), zeros > 0 ? start + zeros : null);
    }
}
