using ModelHost.Numerics;

namespace ModelHost.Transforms;

[Transform("auto-diff", "Differences, if the series has no level to return to.")]
public sealed class AutoDiffTransform : BuiltInTransform
{
    public override int Memory => 1;

    internal override SeriesMap Estimate(ReadOnlySpan<double> values, long start, int? period) =>
        UnitRoot.IsPossible(SeriesTraits.Latest(values)) ? new Difference(1) : new Identity();

    internal override string NameOf(SeriesMap estimated) => "diff";

    internal override Finding Describe(SeriesMap estimated) => estimated is Identity
        ? new("differences", "none", 0, "The series returns to a level.")
        : new("differences", "taken", 1, "The series has no level to return to, so its changes are modelled.");
}
