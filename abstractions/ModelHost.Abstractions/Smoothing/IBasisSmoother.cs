namespace ModelHost.Abstractions;

/// <summary>
/// A smoother that is a penalised regression. Fitters then solve all terms jointly from cross-products, choose each
/// penalty weight themselves, and give exact standard errors.
/// </summary>
/// <remarks>Derive from <c>BasisSmoother</c> in ModelHost.Numerics, and the basis is all there is to write.</remarks>
public interface IBasisSmoother : ISmoother
{
    /// <summary>Places a basis on finite values in any order, at least three of them distinct.</summary>
    PenalizedBasis CreateBasis(ReadOnlySpan<double> x);

    /// <summary>
    /// Places a basis whose lambda this criterion will choose. REML reads the penalty as a prior on the curve, so a
    /// smoother may prefer another penalty there than under a selector.
    /// </summary>
    PenalizedBasis CreateBasis(ReadOnlySpan<double> x, SmoothingCriterion criterion) => CreateBasis(x);

    /// <summary>
    /// Places a basis of another size, or returns null if the size is fixed. Fitters double a curve's basis while the
    /// fit improves, and start a surface from half the usual one.
    /// </summary>
    /// <param name="x">As for <see cref="CreateBasis(ReadOnlySpan{double})"/>.</param>
    /// <param name="criterion">What will choose lambda.</param>
    /// <param name="doublings">From -1 to 5. The size is to be about the usual one times 2 to this power.</param>
    PenalizedBasis? CreateResizedBasis(ReadOnlySpan<double> x, SmoothingCriterion criterion, int doublings) => null;
}

/// <summary>
/// Basis functions B and a penalty P for the criterion sum w (y - B b)² + lambda b'P b. The basis must span the
/// straight lines and leave them unpenalised. It is immutable.
/// </summary>
public abstract class PenalizedBasis
{
    /// <summary>The number of basis functions.</summary>
    public abstract int Size { get; }

    /// <summary>How many neighbouring functions can be non-zero at one x: 4 for cubic B-splines.</summary>
    public abstract int Width { get; }

    /// <summary>The matrix P, row by row.</summary>
    public abstract ReadOnlyMemory<double> Penalty { get; }

    /// <summary>The lambda that the user fixed, which may be 0, or null to let the selector choose.</summary>
    public virtual double? Lambda => null;

    /// <summary>Evaluates the basis at any finite values, continuing linearly beyond those it was placed on.</summary>
    /// <param name="x">The values, in any order.</param>
    /// <param name="first">Receives, per x, the position of the first function of its band.</param>
    /// <param name="values">Receives <see cref="Width"/> values per x, one x after another.</param>
    public abstract void Evaluate(ReadOnlySpan<double> x, Span<int> first, Span<double> values);

    /// <summary>The function with these <see cref="Size"/> coefficients.</summary>
    public abstract Curve ToCurve(ReadOnlySpan<double> coefficients);
}
