namespace ModelHost.Abstractions;

/// <summary>A transform that is a function of one value, with an inverse and nothing to estimate.</summary>
public abstract class ValueTransform : ITransform
{
    /// <summary>Maps an observed value to the modelling scale. NaN or infinity fails the model.</summary>
    public abstract double Forward(double y);

    /// <summary>Maps a value back. A path may take any value, even one that no data would give.</summary>
    public abstract double Inverse(double z);

    /// <inheritdoc/>
    public FittedTransform Fit(ReadOnlySpan<double> values, long start, int? period) => new(new ValueMap(this));

    /// <inheritdoc/>
    public ISeriesMap Load(SavedPredictor saved) => new ValueMap(this);

    private sealed class ValueMap(ValueTransform transform) : ISeriesMap
    {
        public double[] Apply(ReadOnlySpan<double> values, long start) =>
            Array.ConvertAll(values.ToArray(), y => double.IsNaN(y) ? y : transform.Forward(y));

        public void Invert(SamplePaths paths, int target, Frame past)
        {
            for (int step = 1; step <= paths.Horizon; step++)
            {
                foreach (ref double z in paths[target, step].Span)
                {
                    z = double.IsFinite(z) ? transform.Inverse(z) : z;
                }
            }
        }

        public double? Undo(double value) => transform.Inverse(value);
    }
}
