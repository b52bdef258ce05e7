using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ModelHost.Validations;

public sealed record RollingOptions : PluginOptions
{
    [Description("How many stretches the held-out rows are cut into. Each has a fit of its own.")]
    [Range(1, 100_000)]
    public int Folds { get; init; } = 3;

    [Description("The share of the rows, at their end, that is held out.")]
    [Range(0.0, 1.0, MinimumIsExclusive = true, MaximumIsExclusive = true)]
    public double Share { get; init; } = 0.3;
}

/// <summary>Evaluation on a rolling origin (Tashman 2000). No fit sees a row after those that it forecasts.</summary>
[ValidationScheme("rolling", "Forecasts the last rows in stretches, each from a fit to all rows before it.")]
public sealed class Rolling(RollingOptions options) : IValidation
{
    public IReadOnlyList<Split> Splits(int count, RandomSource random)
    {
        int held = Math.Min((int)Math.Round(options.Share * count), count - 1);
        if (held < options.Folds)
        {
            throw new ModelException(
                $"`rolling` holds out {held} of {count} rows, too few for {options.Folds} folds. "
                + "Lower its `folds`, or raise its `share`");
        }

        int Start(int fold) => count - held + (int)((long)fold * held / options.Folds);
        return [.. Enumerable.Range(0, options.Folds).Select(fold => Split.At(0, Start(fold), Start(fold + 1)))];
    }
}
