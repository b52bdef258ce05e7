using static System.FormattableString;

namespace ModelHost.Numerics;

/// <summary>Gives a block the basis of its smoother, at the size that the block has grown to.</summary>
internal static class Placement
{
    public static bool HasBasis(Block block, FitContext context) => block.SmootherIn(context).Plugin is IBasisSmoother;

    /// <summary>The block with its basis, if it can be a curve; null if the smoother has none of that size.</summary>
    /// <exception cref="ModelException">The block is an interaction, and its basis is too large.</exception>
    public static Block? Place(Block block, FitContext context)
    {
        var smoother = (IBasisSmoother)block.SmootherIn(context).Plugin;
        if (block.IsInteraction)
        {
            return PlaceTensor(block, smoother);
        }

        return !block.AllowsCurve ? block.WithBasis(null)
            : BasisOf(block, smoother, context.Smoothing, block.Doublings) is { } basis ? block.WithBasis(basis)
            : null;
    }

    /// <summary>The basis of a curve that has been doubled so often, or null if the smoother has none.</summary>
    public static PenalizedBasis? BasisOf(
        Block curve, IBasisSmoother smoother, SmoothingCriterion criterion, int doublings) => doublings == 0
        ? smoother.CreateBasis(curve.Support(), criterion)
        : smoother.CreateResizedBasis(curve.Support(), criterion, doublings);

    // An interaction has the square of a curve's functions, so it starts from bases of half the size. They are those
    // for REML whatever the criterion, since a penalty that leaves a cubic alone would leave nine products alone.
    private static Block? PlaceTensor(Block block, IBasisSmoother smoother)
    {
        PenalizedBasis? Margin(Block curve) =>
            BasisOf(curve, smoother, SmoothingCriterion.Auto, block.Doublings - 1)
            ?? (block.Doublings == 0 ? BasisOf(curve, smoother, SmoothingCriterion.Auto, 0) : null);

        if (Margin(block.Margins[0]) is not { } x || Margin(block.Margins[1]) is not { } z)
        {
            return null;
        }

        if (x.Size * z.Size <= TermLimit.SurfaceFunctions)
        {
            return block.WithTensor(TensorBasis.Of(block.Margins[0].WithBasis(x), block.Margins[1].WithBasis(z)));
        }

        return block.Doublings > 0 ? null : throw new ModelException(
            Invariant($"a surface of {x.Size} by {z.Size} basis functions passes the limit of ")
            + Invariant($"{TermLimit.SurfaceFunctions}. Give that term a `smoother` with fewer knots"));
    }
}
