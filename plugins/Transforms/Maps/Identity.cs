namespace ModelHost.Transforms;

/// <summary>What a step comes to when the series does not call for it.</summary>
internal sealed record Identity() : SeriesMap(Name)
{
    public const string Name = "identity";

    internal override bool IsValid => true;

    public override double[] Apply(ReadOnlySpan<double> values, long start) => values.ToArray();

    public override void Invert(SamplePaths paths, int target, Frame past)
    {
    }

    public override double? Undo(double value) => value;
}
