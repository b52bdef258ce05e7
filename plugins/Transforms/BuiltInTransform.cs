namespace ModelHost.Transforms;

/// <summary>The base of the built-in transforms, which share their saved forms.</summary>
public abstract class BuiltInTransform : ITransform
{
    private protected BuiltInTransform()
    {
    }

    public virtual int Memory => 0;

    public FittedTransform Fit(ReadOnlySpan<double> values, long start, int? period)
    {
        SeriesMap map = Estimate(values, start, period);
        return new FittedTransform(map)
        {
            DegreesOfFreedom = map.DegreesOfFreedom,
            Finding = Describe(map),
            Name = map is Identity ? "" : NameOf(map),
        };
    }

    public ISeriesMap Load(SavedPredictor saved) => SeriesMap.Load(saved);

    /// <inheritdoc cref="ITransform.Fit"/>
    internal abstract SeriesMap Estimate(ReadOnlySpan<double> values, long start, int? period);

    /// <summary>What the transform chose, if it had a choice.</summary>
    internal virtual Finding? Describe(SeriesMap estimated) => null;

    /// <summary>The plain transform that it came to, if it had a choice.</summary>
    internal virtual string? NameOf(SeriesMap estimated) => null;
}
