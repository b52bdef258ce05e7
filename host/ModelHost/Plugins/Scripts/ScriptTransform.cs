namespace ModelHost.Plugins.Scripts;

/// <summary>A script's <c>forward</c> and <c>inverse</c>. One call maps a whole series, or all its paths.</summary>
internal sealed class ScriptTransform(BoundScript script) : ITransform, ISeriesMap
{
    public FittedTransform Fit(ReadOnlySpan<double> values, long start, int? period) => new(this);

    public ISeriesMap Load(SavedPredictor saved) => this;

    public double[] Apply(ReadOnlySpan<double> values, long start) => Map("forward", values.ToArray());

    public void Invert(SamplePaths paths, int target, Frame past)
    {
        Memory<double>[] steps = [.. Enumerable.Range(1, paths.Horizon).Select(step => paths[target, step])];
        double[] values = Map("inverse", [.. steps.SelectMany(step => step.ToArray())]);
        foreach ((int index, Memory<double> step) in steps.Index())
        {
            values.AsMemory(index * step.Length, step.Length).CopyTo(step);
        }
    }

    public double? Undo(double value) => Map("inverse", [value])[0];

    // The script sees no hole, and no path that has exploded.
    private double[] Map(string function, double[] values)
    {
        double[] finite = Array.FindAll(values, double.IsFinite);
        double[] mapped = finite.Length == 0
            ? []
            : script[function].Exactly(finite.Length, ": one for each", seed: 0, [ScriptArgument.Vector(finite)]);
        int next = 0;
        return Array.ConvertAll(values, value => double.IsFinite(value) ? mapped[next++] : value);
    }
}
