using ModelHost.Numerics;

namespace ModelHost.Fitters.SingleIndex;

/// <summary>One summand of an equation: a line or a curve g of the whitened index u of a direction.</summary>
internal sealed record Link(IndexSpace Space, double[] Direction)
{
    // As many nonlinear functions as the paper's spline has.
    private const int StandInPieces = 6;

    /// <summary>The slope of a straight link, and 0 for a curved one.</summary>
    public double Slope { get; init; }

    /// <summary>Null for a straight link.</summary>
    public Curve? Curve { get; init; }

    /// <summary>The degrees of freedom of g beyond a constant. The direction's are not counted here.</summary>
    public double DegreesOfFreedom { get; init; } = 1;

    /// <summary>The basis of a curve that is a penalised spline.</summary>
    public PenalizedBasis? Basis { get; init; }

    /// <summary>How often the basis has been doubled from its usual size.</summary>
    public int Doublings { get; init; }

    /// <summary>The curve's lambda if it has a basis, and otherwise the smoother's level.</summary>
    public double Smoothing { get; init; }

    /// <summary>The same in the smoother's own terms.</summary>
    public SmoothingParameter? Parameter { get; init; }

    /// <summary>The straight link with these coefficients on the whitened columns.</summary>
    public static Link Straight(IndexSpace space, double[] coefficients) =>
        new(space, Sphere.Normalize(coefficients)) { Slope = Sphere.Length(coefficients) };

    /// <summary>The index at each row.</summary>
    public double[] Index() => Space.Project(Direction);

    /// <summary>
    /// The link with the smoother's basis placed on its index, or a stand-in if the smoother has none.
    /// </summary>
    public Link WithBasisFrom(FitContext context) => this with
    {
        Basis = context.Smoother.Plugin is IBasisSmoother smoother
            ? Placement.BasisOf(Block.Smooth(Index()), smoother, context.Smoothing, Doublings)
            : HermiteBasis.On(Index(), StandInPieces),
    };

    /// <summary>A curve of the index, whose basis is to have this link's size.</summary>
    public Block ToBlock(double[] index) =>
        Enumerable.Range(0, Doublings).Aggregate(Block.Smooth(index), (block, _) => block.Doubled());

    /// <summary>g at each row.</summary>
    public double[] Effects()
    {
        double[] index = Index(), effects = new double[index.Length];
        Curve?.Evaluate(index, effects);
        Vectors.AddScaled(effects, Slope, index);
        return effects;
    }

    /// <summary>g' at each index value.</summary>
    public double[] Derivatives(double[] index)
    {
        double[] derivatives = new double[index.Length];
        for (int row = 0; row < index.Length; row++)
        {
            derivatives[row] = Curve?.Slope(index[row]) ?? Slope;
        }

        return derivatives;
    }

    /// <summary>The derivative of g(u) at each row, as the direction turns along each of its tangents.</summary>
    /// <param name="derivatives">g' at each row, or empty for 1.</param>
    public double[][] TangentColumns(ReadOnlySpan<double> derivatives)
    {
        double[][] columns = Sphere.Tangents(Direction);
        for (int k = 0; k < columns.Length; k++)
        {
            double[] column = columns[k] = Space.Project(columns[k]);
            for (int row = 0; row < derivatives.Length; row++)
            {
                column[row] *= derivatives[row];
            }
        }

        return columns;
    }

    /// <summary>The same function of the data, with a positive first weight. A mirrored curve has no basis.</summary>
    public Link Upright() => Space.IsUpright(Direction)
        ? this
        : this with
        {
            Direction = Sphere.Scale(Direction, -1),
            Slope = -Slope,
            Curve = Curve is null ? null : Mirror(Curve),
            Basis = null,
        };

    /// <summary>g as a function of the <see cref="UnitIndex"/>.</summary>
    public Curve InOwnUnits()
    {
        UnitIndex index = Space.InOwnUnits(Direction);
        return (Curve ?? Curves.Line(Index(), 0, Slope)).Stretch(index.Spread, index.Mean);
    }

    // The curve f(-x): each piece is expanded about its other end.
    private static Curve Mirror(Curve curve)
    {
        ReadOnlySpan<double> knots = curve.Knots.Span;
        double[] mirrored = new double[knots.Length], cubics = new double[curve.Coefficients.Length];
        mirrored[^1] = -knots[0];
        for (int piece = 0, from = knots.Length - 2; from >= 0; piece++, from--)
        {
            ReadOnlySpan<double> c = curve.Coefficients.Span.Slice(4 * from, 4);
            double h = knots[from + 1] - knots[from];
            mirrored[piece] = -knots[from + 1];
            cubics[4 * piece] = c[0] + h * (c[1] + h * (c[2] + h * c[3]));
            cubics[4 * piece + 1] = -(c[1] + h * (2 * c[2] + 3 * h * c[3]));
            cubics[4 * piece + 2] = c[2] + 3 * h * c[3];
            cubics[4 * piece + 3] = -c[3];
        }

        return new Curve(mirrored, cubics, -curve.HighSlope, -curve.LowSlope);
    }
}
