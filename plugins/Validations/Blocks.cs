using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ModelHost.Validations;

public sealed record BlocksOptions : PluginOptions
{
    [Description("How many blocks the rows are cut into. Each is held out in turn.")]
    [Range(2, 5000)]
    public int Folds { get; init; } = 5;

    [Description("How many rows on each side of a held-out block are not fitted either.")]
    [Range(0, 1_000_000)]
    public int Gap { get; init; }
}

/// <summary>
/// Blocked cross-validation. With a gap it is the h-block method of Burman, Chow and Nolan (1994), in Racine's (2000)
/// form for blocks of several rows.
/// </summary>
[ValidationScheme("blocks", "Holds out each block of rows in turn, with a gap on either side.")]
public sealed class Blocks(BlocksOptions options) : IValidation
{
    public IReadOnlyList<Split> Splits(int count, RandomSource random)
    {
        if (count < options.Folds)
        {
            throw new ModelException($"`blocks` cannot cut {count} rows into {options.Folds} folds. Lower its `folds`");
        }

        int Start(int fold) => (int)((long)fold * count / options.Folds);
        return [.. Enumerable.Range(0, options.Folds).Select(fold => Around(Start(fold), Start(fold + 1), count))];
    }

    private Split Around(int start, int end, int count) => new(
        Fit: Enumerable.Range(0, count).Where(row => row < start - options.Gap || row >= end + options.Gap).ToArray(),
        Held: Enumerable.Range(start, end - start).ToArray());
}
