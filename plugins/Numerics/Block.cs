namespace ModelHost.Numerics;

/// <summary>One summand of a regression, m f(x): a column m, a curve f of an argument x, or their product.</summary>
public sealed class Block
{
    // Values within this share of the range from one end differ from it by rounding alone.
    private const double Rounding = 1e-9;

    // Enough distinct values for the largest basis.
    private const int StepsOfCycle = 720;

    private Block(ReadOnlyMemory<double> multiplier, ReadOnlyMemory<double> argument, PenalizedBasis? basis) =>
        (Multiplier, Argument, Basis) = (multiplier, argument, basis);

    private Block(Block other)
        : this(other.Multiplier, other.Argument, other.Basis) =>
        (Period, Margins, Tensor, Smoother, Doublings) =
        (other.Period, other.Margins, other.Tensor, other.Smoother, other.Doublings);

    /// <summary>The x of each row, or empty for a plain column.</summary>
    public ReadOnlyMemory<double> Argument { get; }

    /// <summary>The m of each row, or empty for a plain curve.</summary>
    public ReadOnlyMemory<double> Multiplier { get; }

    /// <summary>The basis of f in a <see cref="PenalizedRegression"/>. Without one, f is at most a line.</summary>
    public PenalizedBasis? Basis { get; private init; }

    /// <summary>The shape in which the block is a linear term: one column with one coefficient.</summary>
    public Shape LinearShape => Multiplier.IsEmpty ? Shape.Line : Shape.Constant;

    /// <summary>Whether the argument has the three distinct values that a smoother needs.</summary>
    public bool AllowsCurve
    {
        get
        {
            ReadOnlySpan<double> x = SeenArguments();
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

    /// <summary>The length of the cycle, if the ends of f meet. The argument then lies from 0 up to this.</summary>
    internal double? Period { get; private init; }

    /// <summary>The two plain curves of which the block is the interaction, or none.</summary>
    internal IReadOnlyList<Block> Margins { get; private init; } = [];

    /// <summary>What an interaction has in place of a <see cref="Basis"/>.</summary>
    internal TensorBasis? Tensor { get; private init; }

    /// <summary>The block's own smoother, or null for the model's.</summary>
    internal HostedSmoother? Smoother { get; private init; }

    /// <summary>How often the basis has been doubled from its usual size.</summary>
    internal int Doublings { get; private init; }

    internal bool IsInteraction => Margins.Count > 0;

    /// <summary>Whether f can be a sloping line. A cycle or an interaction is flat in that shape.</summary>
    internal bool HasLine => !Argument.IsEmpty && Period is null && !IsInteraction;

    internal int BasisSize => Tensor?.Size ?? Basis?.Size ?? 0;

    /// <summary>The lambda that the user fixed.</summary>
    internal double? Lambda => (Tensor?.X.Basis ?? Basis)?.Lambda;

    /// <summary>A column with a constant coefficient.</summary>
    public static Block Linear(ReadOnlyMemory<double> column) => new(column, default, null);

    /// <summary>A curve of an argument. It has mean zero in a regression with an intercept.</summary>
    public static Block Smooth(ReadOnlyMemory<double> argument, PenalizedBasis? basis = null) =>
        new(default, argument, basis);

    /// <summary>A column whose coefficient is a curve of an argument.</summary>
    public static Block Varying(
        ReadOnlyMemory<double> column, ReadOnlyMemory<double> argument, PenalizedBasis? basis = null) =>
        new(column, argument, basis);

    /// <summary>A curve in full: with a multiplier or none, a period or none, and its own smoother or none.</summary>
    internal static Block Of(
        ReadOnlyMemory<double> multiplier, ReadOnlyMemory<double> argument, double? period, HostedSmoother? smoother) =>
        new(multiplier, argument, null) { Period = period, Smoother = smoother };

    /// <summary>What a surface has beyond the sum of two plain curves. It takes the smoother of the first.</summary>
    internal static Block Interaction(Block x, Block z) =>
        new(default, x.Argument, null) { Margins = [x, z], Smoother = x.Smoother };

    internal Block WithBasis(PenalizedBasis? basis) => new(this) { Basis = basis };

    internal Block WithTensor(TensorBasis? tensor) => new(this) { Tensor = tensor };

    internal Block Doubled() => new(this) { Doublings = Doublings + 1, Basis = null, Tensor = null };

    internal HostedSmoother SmootherIn(FitContext context) => Smoother ?? context.Smoother;

    /// <summary>The argument at the rows that say something of f, which those with a multiplier of 0 do not.</summary>
    internal ReadOnlySpan<double> SeenArguments()
    {
        ReadOnlySpan<double> x = Argument.Span, m = Multiplier.Span;
        int zeros = x.IsEmpty ? 0 : m.Count(0.0);
        if (zeros == 0)
        {
            return x;
        }

        double[] seen = new double[x.Length - zeros];
        for (int row = 0, next = 0; next < seen.Length; row++)
        {
            seen[next] = x[row];
            next += m[row] == 0 ? 0 : 1;
        }

        return seen;
    }

    /// <summary>The values to place a basis on: those that are seen, or else even steps round the cycle.</summary>
    internal ReadOnlySpan<double> Support() => Period is double period
        ? Enumerable.Range(0, StepsOfCycle + 1).Select(step => period * step / StepsOfCycle).ToArray()
        : SeenArguments();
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
public readonly record struct Setting(Shape Shape, double Smoothing = 0)
{
    /// <summary>An interaction has lambda times 2 to this power along x, and lambda over that along z.</summary>
    internal int Tilt { get; init; }
}
