namespace ModelHost.Numerics;

/// <summary>One summand of a regression, m f(x): a column m, a curve f of an argument x, or their product.</summary>
public sealed class Block
{
    // Values within this share of the range from one end differ from it by rounding alone.
    private const double Rounding = 1e-9;

    private Block(ReadOnlyMemory<double> multiplier, ReadOnlyMemory<double> argument, PenalizedBasis? basis) =>
        (Multiplier, Argument, Basis) = (multiplier, argument, basis);

    /// <summary>The x of each row, or empty for a plain column.</summary>
    public ReadOnlyMemory<double> Argument { get; }

    /// <summary>The m of each row, or empty for a plain curve.</summary>
    public ReadOnlyMemory<double> Multiplier { get; }

    /// <summary>The basis of f in a <see cref="PenalizedRegression"/>. Without one, f is at most a line.</summary>
    public PenalizedBasis? Basis { get; }

    /// <summary>The shape in which the block is a linear term: one column with one coefficient.</summary>
    public Shape LinearShape => Multiplier.IsEmpty ? Shape.Line : Shape.Constant;

    /// <summary>Whether the argument has the three distinct values that a smoother needs.</summary>
    public bool AllowsCurve
    {
        get
        {
            ReadOnlySpan<double> x = Argument.Span;
            (double low, double high) = x.IsEmpty ? default : Vectors.Range(x);
            foreach (double value in x)
            {
                if (Math.Min(value - low, high - value) > Rounding * (high - low))
                {
                    return true;
                }
            }

            return false;
        }
    }

    /// <summary>A column with a constant coefficient.</summary>
    public static Block Linear(ReadOnlyMemory<double> column) => new(column, default, null);

    /// <summary>A curve of an argument. It has mean zero in a regression with an intercept.</summary>
    public static Block Smooth(ReadOnlyMemory<double> argument, PenalizedBasis? basis = null) =>
        new(default, argument, basis);

    /// <summary>A column whose coefficient is a curve of an argument.</summary>
    public static Block Varying(
        ReadOnlyMemory<double> column, ReadOnlyMemory<double> argument, PenalizedBasis? basis = null) =>
        new(column, argument, basis);

    internal Block WithBasis(PenalizedBasis? basis) => new(Multiplier, Argument, basis);
}

/// <summary>What the f of a block may be, from the simplest up.</summary>
public enum Shape
{
    /// <summary>Zero.</summary>
    Dropped,

    /// <summary>A constant, which only a block with a multiplier can be.</summary>
    Constant,

    /// <summary>A straight line in the argument.</summary>
    Line,

    /// <summary>A smooth curve.</summary>
    Curve,
}

/// <summary>How a block enters a fit.</summary>
/// <param name="Shape">What its f may be.</param>
/// <param name="Smoothing">For a curve, the weight lambda of its penalty, or a plain smoother's smoothness.</param>
public readonly record struct Setting(Shape Shape, double Smoothing = 0);
