using ModelHost.Studies;

namespace ModelHost.Transforms;

/// <summary>The estimated transforms of a model: for each step in order, one per target.</summary>
internal sealed record TransformChain(IReadOnlyList<IReadOnlyList<TransformMap>> Steps)
{
    /// <summary>The plugin of each step.</summary>
    public IEnumerable<Choice> Choices => Steps.Select(step => step[0].Choice);

    /// <summary>Estimates each step from the outcome of those before it.</summary>
    /// <returns>The chain, and the transformed data.</returns>
    public static (TransformChain Chain, Frame Data) Estimate(
        IReadOnlyList<TransformStep> steps, Frame data, int? period)
    {
        List<IReadOnlyList<TransformMap>> estimated = [];
        foreach (TransformStep step in steps)
        {
            bool isFirst = estimated.Count == 0;
            estimated.Add(PerTarget(data, target => TransformMap.Estimate(step.Choice, data, target, period, isFirst)));
            data = Apply(estimated[^1], data, isFirst);
        }

        return (new TransformChain(estimated), data);
    }

    /// <summary>What the steps chose for a target, in their order.</summary>
    public IEnumerable<Finding> Findings(int target) =>
        Steps.Select(step => step[target].Fit.Finding).OfType<Finding>();

    /// <summary>The names of the steps that changed a target's scale, which cleaning does not.</summary>
    public IEnumerable<string> Applied(int target) => Steps.Select(step => step[target])
        .Where(map => map.Choice.Plugin?.Type.IsAssignableTo(typeof(ICleaningTransform)) is not true)
        .Select(map => map.Fit.Name ?? map.Choice.Name)
        .Where(name => name != "");

    /// <summary>The data before each step, and at last after all of them.</summary>
    public IReadOnlyList<Frame> Stages(Frame data)
    {
        List<Frame> stages = [data];
        foreach (IReadOnlyList<TransformMap> step in Steps)
        {
            stages.Add(Apply(step, stages[^1], isFirst: stages.Count == 1));
        }

        return stages;
    }

    /// <summary>Brings paths from an origin back to the original scale, in place.</summary>
    public void Invert(SamplePaths paths, IReadOnlyList<Frame> stages, int origin)
    {
        for (int step = Steps.Count - 1; step >= 0; step--)
        {
            for (int target = 0; target < paths.TargetCount; target++)
            {
                Steps[step][target].Invert(paths, target, stages[step].Slice(0, origin + 1));
            }
        }
    }

    /// <summary>
    /// One value of a target on the original scale. Null if there is no transform, or if the answer would depend on
    /// the time, as after a difference.
    /// </summary>
    public double? Undo(int target, double? value)
    {
        if (Steps.Count == 0)
        {
            return null;
        }

        for (int step = Steps.Count - 1; step >= 0 && value is double transformed; step--)
        {
            value = Steps[step][target].Undo(transformed);
        }

        return value is double original && double.IsFinite(original) ? original : null;
    }

    private static Frame Apply(IReadOnlyList<TransformMap> step, Frame data, bool isFirst)
    {
        double[][] targets = PerTarget(data, target => step[target].Apply(data, target, isFirst));
        return new Frame(
            data.Names, data.TargetCount, [.. data.Names.Select((_, i) => i < targets.Length ? targets[i] : data[i])])
        {
            Start = data.Start,
            TimeLabel = data.TimeLabel,
        };
    }

    private static T[] PerTarget<T>(Frame data, Func<int, T> compute) =>
        [.. Enumerable.Range(0, data.TargetCount).Select(compute)];
}
