using ModelHost.Studies;
using static System.FormattableString;

namespace ModelHost.Transforms;

/// <summary>A transform that has been estimated for one target, and is held to its contract at every call.</summary>
/// <param name="Choice">The plugin that made it, which any fault names.</param>
/// <param name="Fit">What the plugin gave.</param>
internal sealed record TransformMap(Choice Choice, FittedTransform Fit)
{
    public int DegreesOfFreedom => Fit.DegreesOfFreedom;

    /// <exception cref="ModelException">The plugin fails to start, or gives no sensible number.</exception>
    public static int MemoryOf(Choice choice)
    {
        int memory = choice.Call((ITransform transform) => transform.Memory);
        return memory is >= 0 and <= Limits.Lag ? memory : throw new ModelException(
            Invariant($"{choice.Plugin} has a Memory of {memory}, which must be from 0 to {Limits.Lag}"));
    }

    /// <param name="choice">The plugin.</param>
    /// <param name="data">The rows being fitted.</param>
    /// <param name="target">Which target.</param>
    /// <param name="period">The data's own season, if they have one.</param>
    /// <param name="isFirst">Whether the data are still as the user gave them.</param>
    /// <exception cref="ModelException">It cannot be estimated.</exception>
    public static TransformMap Estimate(Choice choice, Frame data, int target, int? period, bool isFirst)
    {
        FittedTransform fit = OnColumn(choice, data, target, isFirst, () =>
            choice.Instance<ITransform>().Fit(data[target].Span, data.Start, period));
        return fit is { Map: not null, DegreesOfFreedom: >= 0 }
            ? new TransformMap(choice, fit)
            : throw new ModelException($"{choice.Plugin} returned no map, or negative degrees of freedom");
    }

    /// <inheritdoc cref="ISeriesMap.Apply"/>
    public double[] Apply(Frame data, int target, bool isFirst) => OnColumn(Choice, data, target, isFirst, () =>
    {
        double[] mapped = Fit.Map.Apply(data[target].Span, data.Start);
        if (Choice.IsOutside && mapped is not null)
        {
            Verify(data[target].Span, mapped);
        }

        return mapped!;
    });

    /// <inheritdoc cref="ISeriesMap.Invert"/>
    public void Invert(SamplePaths paths, int target, Frame past)
    {
        // A path that has exploded already is no fault of this transform.
        double[][] before = Choice.IsOutside
            ? [.. Enumerable.Range(1, paths.Horizon).Select(step => paths[target, step].ToArray())]
            : [];
        Choice.Guard(() =>
        {
            Fit.Map.Invert(paths, target, past);
            return paths;
        });

        for (int path = 0; path < paths.Count && before.Length > 0; path++)
        {
            for (int step = 1; step <= paths.Horizon && double.IsFinite(before[step - 1][path]); step++)
            {
                double value = paths[target, step].Span[path];
                if (!double.IsFinite(value))
                {
                    throw new ModelException(
                        Invariant($"{Choice.Plugin} mapped a path's value of {before[step - 1][path]:G6} back to ")
                        + Invariant($"{value}. Its inverse must give a finite number for any value"));
                }
            }
        }
    }

    /// <inheritdoc cref="ISeriesMap.Undo"/>
    public double? Undo(double value) => Choice.Guard(() => Tuple.Create(Fit.Map.Undo(value))).Item1;

    private static T OnColumn<T>(Choice choice, Frame data, int target, bool isFirst, Func<T> run) => choice.Guard(() =>
    {
        try
        {
            return run();
        }
        catch (DomainException fault)
        {
            string time = data.TimeLabel(data.Start + fault.Row);
            string stage = isFirst ? "" : ", after the earlier transforms,";
            string source = choice.IsOutside ? $"{choice.Plugin}: " : "";
            throw new ModelException($"{source}{data.Names[target]} at time {time}{stage} {fault.Message}", fault);
        }
    });

    // A NaN would pass for a hole, and its row would be dropped without a word.
    private void Verify(ReadOnlySpan<double> values, double[] mapped)
    {
        if (mapped.Length != values.Length)
        {
            throw new ModelException(
                Invariant($"{Choice.Plugin} returned {mapped.Length} values for {values.Length} rows"));
        }

        int memory = MemoryOf(Choice), lastHole = -1;
        bool mayLeaveOut = Choice.Instance<ITransform>() is ICleaningTransform;
        for (int row = 0; row < values.Length; row++)
        {
            lastHole = double.IsNaN(values[row]) ? row : lastHole;
            mayLeaveOut &= double.IsNaN(mapped[row]);
            bool mayBeMissing = mayLeaveOut || row - lastHole <= memory;
            if (double.IsInfinity(mapped[row]) || (double.IsNaN(mapped[row]) && !mayBeMissing))
            {
                throw new DomainException(row, Invariant($"is {values[row]}, which it maps to {mapped[row]}"));
            }
        }
    }
}
