using static System.FormattableString;

namespace ModelHost.Numerics;

/// <summary>The check <c>basis</c>: which curves of a fit are held back by the size of their basis.</summary>
internal static class BasisCheck
{
    /// <summary>A finding for each such term. Its detail also serves as the model's message.</summary>
    /// <param name="fit">The fit as it is reported.</param>
    /// <param name="nameOf">The term that a block belongs to.</param>
    public static Finding[] Of(AdditiveFit fit, Func<int, string> nameOf)
    {
        int[] blocks = Array.FindAll(fit.Kept, j => fit.Placed(j) is not null && IsLimited(fit, j));
        double[] residuals = blocks.Length > 0 ? fit.Residuals() : [];
        double?[] shortfalls = new double?[blocks.Length];
        fit.Model.Context.Workers.For(
            blocks.Length, k => shortfalls[k] = new BasisGrowth(fit, blocks[k], residuals).Shortfall());
        return
        [
            .. blocks.Zip(shortfalls, (block, share) => (Block: block, Share: share ?? 0))
                .Where(one => one.Share > 0)
                .OrderByDescending(one => one.Share)
                .DistinctBy(one => nameOf(one.Block))
                .Select(one => Describe(fit, one.Block, nameOf(one.Block), one.Share)),
        ];
    }

    // A basis that could have been doubled, and was not, has had its trial.
    private static bool IsLimited(AdditiveFit fit, int block) =>
        Placement.Place(fit.Blocks[block].Doubled(), fit.Model.Context) is null;

    private static Finding Describe(AdditiveFit fit, int block, string term, double share)
    {
        string advice = fit.Blocks[block].Doublings > 0
            ? "It can grow no further. If the errors are correlated, add lags of the target"
            : "Give the smoother more `knots`, or leave them out so that `pspline` chooses";
        int size = fit.Placed(block)!.BasisSize;
        string detail = Invariant($"the basis of {term} is too small: it has {size} functions, ")
            + Invariant($"and more would explain {100 * share:0.#}% of the residual variance. {advice}");
        return new Finding("basis", "too small", share, detail);
    }
}
