using ModelHost.Numerics;

namespace ModelHost.Transforms;

/// <summary>The rehearsal's way to <see cref="WildValues"/>.</summary>
internal sealed class CleanStep
{
    public CleanStep Estimate(ReadOnlySpan<double> values, long start, int? period) => this;

    public double[] Apply(ReadOnlySpan<double> values, long start) => WildValues.Clean(values);
}
