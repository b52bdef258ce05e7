using ModelHost.Studies;

namespace ModelHost.Evaluation;

/// <summary>Fits a model to the rest of the data, and gives each target's means at the held rows, or null.</summary>
internal delegate double[][]? Refit(Frame rest, Sample held);

/// <summary>A row's one-step errors on the modelling scale.</summary>
/// <param name="Target">Which target.</param>
/// <param name="Outside">The error of a fit that did not see the row.</param>
/// <param name="Within">The residual of the fit to all rows.</param>
internal sealed record HeldOutError(int Target, double Outside, double Within);

// Holds out some of a fit's own residuals. Its transforms stand, and no path is drawn.
internal sealed partial class Holdout
{
    /// <summary>Repeats a fit without each block of its residuals in turn, and predicts that block.</summary>
    public static HeldOutError[] Errors(Residuals residuals, IReadOnlyList<Range> blocks, Refit refit, Workers workers)
    {
        var errors = new HeldOutError[blocks.Count][];
        workers.For(blocks.Count, block => errors[block] = Errors(residuals, blocks[block], refit));
        return [.. errors.SelectMany(block => block)];
    }

    /// <summary>Fits a model's variance to some of its residuals, and follows it through later ones.</summary>
    /// <exception cref="ModelException">The variance cannot be fitted.</exception>
    public HeldOutScales[] Scales(Training model, int origin, Split split)
    {
        Choice plugin = model.Plan!.Variance!;
        Residuals all = model.Fit!.Residuals;
        Sample Rows(IEnumerable<int> positions) => new(all.Sample.Data, [.. positions.Select(i => all.Sample.Rows[i])]);
        double[] Values(int target, IEnumerable<int> positions) =>
            [.. positions.Select(i => all.Values[target].Span[i])];

        var early = new Residuals(Rows(split.Fit), [.. all.Values.Select((_, target) => Values(target, split.Fit))]);
        (FittedVariance[] fits, _) =
            new ModelFitter(model.Plan, Series, trainer.Seed, origin).FitVariance(early, trainer.Workers);
        var variance = new MemberVariance(plugin, [.. fits.Select(fit => fit.Predictor)]);
        return
        [
            .. fits.Select((fit, target) =>
            {
                double[] past = early.Values[target].ToArray(), later = Values(target, split.Held);
                IScaleFilter filter = variance.Start(target, past, count: 1);
                double[] scales = new double[later.Length];
                for (int i = 0; i < later.Length; i++)
                {
                    scales[i] = variance.Follow(filter, Rows([split.Held[i]]), later[i]);
                }

                return new HeldOutScales(
                    plugin.Name, [.. past, .. later], [.. fit.Scales.Span, .. scales], past.Length);
            }),
        ];
    }

    private static HeldOutError[] Errors(Residuals residuals, Range block, Refit refit)
    {
        Frame data = residuals.Sample.Data;
        int[] rows = residuals.Sample.Rows[block].ToArray();
        if (rows.Length == 0 || refit(Hide(data, rows), new Sample(data, rows)) is not { } means)
        {
            return [];
        }

        // A refit that chose a longer lag cannot predict the first rows.
        return
        [
            .. from target in Enumerable.Range(0, data.TargetCount)
               from i in Enumerable.Range(0, rows.Length)
               where double.IsFinite(means[target][i])
               select new HeldOutError(
                   target,
                   Outside: data[target].Span[rows[i]] - means[target][i],
                   Within: residuals.Values[target][block].Span[i]),
        ];
    }
}
