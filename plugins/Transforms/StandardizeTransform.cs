using MathNet.Numerics.Statistics;

namespace ModelHost.Transforms;

[Transform("standardize", "Subtracts the mean, and divides by the standard deviation.")]
public sealed class StandardizeTransform : BuiltInTransform
{
    internal override SeriesMap Estimate(ReadOnlySpan<double> values, long start, int? period)
    {
        double[] observed = [.. values.ToArray().Where(double.IsFinite)];
        (double mean, double deviation) = ArrayStatistics.MeanStandardDeviation(observed);
        return deviation > 0 ? new Rescale([mean], deviation) : throw new ModelException(
            $"standardize needs values that vary, and these {observed.Length} are all the same");
    }
}
