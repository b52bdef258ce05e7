using ModelHost.Numerics;

namespace ModelHost.Smoothers.PSpline;

/// <summary>B-splines with the penalty b'P b = |D b|², where each row of D is one thing that is penalised.</summary>
internal sealed class SplineBasis : PenalizedBasis
{
    // A Curve is cubic, so a piece of higher degree is cut into this many cubics, each true in value and slope at
    // both ends. The error falls as the fourth power of their number.
    private const int CutsAboveCubic = 32;

    private readonly BSplines splines;

    public SplineBasis(ReadOnlySpan<double> x, PSplineOptions options)
    {
        (double[] sequence, int degree) = Knots.Place(x, options);
        splines = new BSplines(sequence, degree);
        Lambda = options.Lambda;
        Contrasts = options.Penalty switch
        {
            SplinePenalty.Difference => SecondDifferences(splines.Size),

            // A broken line has no curvature but the jumps of its slope.
            SplinePenalty.Curvature when degree > 1 => Curvatures(splines),
            _ => Jumps(splines),
        };

        double[] penalty = new double[Size * Size];
        foreach (double[] contrast in Contrasts)
        {
            for (int row = 0; row < Size; row++)
            {
                if (contrast[row] != 0)
                {
                    Vectors.AddScaled(penalty.AsSpan(row * Size, Size), contrast[row], contrast);
                }
            }
        }

        Penalty = penalty;
    }

    public override int Size => splines.Size;

    public override int Width => splines.Width;

    public override ReadOnlyMemory<double> Penalty { get; }

    public override double? Lambda { get; }

    /// <summary>The rows of D.</summary>
    public double[][] Contrasts { get; }

    /// <summary>The rank of D. Its rows are independent, unless they are more than all but a line can use.</summary>
    public int Rank => Math.Min(Contrasts.Length, Size - 2);

    /// <inheritdoc cref="BSplines.Line"/>
    public double[] Line() => splines.Line();

    public override void Evaluate(ReadOnlySpan<double> x, Span<int> first, Span<double> values) =>
        splines.Evaluate(x, first, values);

    public override Curve ToCurve(ReadOnlySpan<double> coefficients)
    {
        ReadOnlySpan<double> breaks = splines.Breaks.Span;
        int cuts = splines.Degree > 3 ? CutsAboveCubic : 1;
        double[] knots = new double[splines.Pieces * cuts + 1];
        double[] cubics = new double[4 * (knots.Length - 1)];
        knots[0] = breaks[0];
        for (int i = 0; i + 1 < knots.Length; i++)
        {
            (int piece, int cut) = Math.DivRem(i, cuts);
            knots[i + 1] = double.Lerp(breaks[piece], breaks[piece + 1], (cut + 1.0) / cuts);
            WriteCubic(coefficients, piece, knots[i], knots[i + 1], cubics.AsSpan(4 * i, 4));
        }

        double highSlope = splines.Tangent(coefficients, splines.Pieces - 1, knots[^1]).Slope;
        return new Curve(knots, cubics, lowSlope: cubics[1], highSlope);
    }

    // Hermite's cubic, which is the piece itself up to degree 3.
    private void WriteCubic(ReadOnlySpan<double> coefficients, int piece, double from, double to, Span<double> cubic)
    {
        (double left, double leftSlope) = splines.Tangent(coefficients, piece, from);
        (double right, double rightSlope) = splines.Tangent(coefficients, piece, to);
        cubic[0] = left;
        cubic[1] = leftSlope;
        double length = to - from;
        if (length > 0)
        {
            double chord = (right - left) / length;
            cubic[2] = (3 * chord - 2 * leftSlope - rightSlope) / length;
            cubic[3] = (leftSlope + rightSlope - 2 * chord) / length / length;
        }
    }

    // The coefficient of the truncated power at a knot is the jump there in the coefficient of the highest power.
    private static double[][] Jumps(BSplines splines)
    {
        double[][] jumps = new double[splines.Pieces - 1][];
        for (int knot = 0; knot < jumps.Length; knot++)
        {
            jumps[knot] = new double[splines.Size];
            splines.Coefficients(knot + 1, splines.Degree).CopyTo(jumps[knot].AsSpan(knot + 1));
            Vectors.AddScaled(jumps[knot].AsSpan(knot, splines.Width), -1, splines.Coefficients(knot, splines.Degree));
        }

        return jumps;
    }

    // On a piece the second derivative is a polynomial in t. In orthonormal Legendre polynomials, the integral of its
    // square is the sum of its squared coefficients, so each coefficient is one contrast.
    private static double[][] Curvatures(BSplines splines)
    {
        List<double[]> contrasts = [];
        ReadOnlySpan<double> breaks = splines.Breaks.Span;
        for (int piece = 0; piece < splines.Pieces; piece++)
        {
            double length = (breaks[piece + 1] - breaks[piece]) / splines.Spacing;
            for (int k = 0; k <= splines.Degree - 2; k++)
            {
                double[] contrast = new double[splines.Size];
                for (int power = k; power <= splines.Degree - 2; power++)
                {
                    double weight = (power + 2) * (power + 1) * Math.Pow(length, power + 0.5) * Legendre(k, power);
                    Vectors.AddScaled(
                        contrast.AsSpan(piece, splines.Width), weight, splines.Coefficients(piece, power + 2));
                }

                contrasts.Add(contrast);
            }
        }

        return [.. contrasts];
    }

    // The integral from 0 to 1 of t^power times the orthonormal Legendre polynomial of degree k, for k up to power.
    private static double Legendre(int k, int power)
    {
        double integral = Math.Sqrt(2 * k + 1) / (power + 1);
        for (int i = 1; i <= k; i++)
        {
            integral *= (power - i + 1.0) / (power + i + 1);
        }

        return integral;
    }

    private static double[][] SecondDifferences(int size)
    {
        double[][] differences = new double[size - 2][];
        for (int i = 0; i < differences.Length; i++)
        {
            differences[i] = new double[size];
            differences[i][i] = 1;
            differences[i][i + 1] = -2;
            differences[i][i + 2] = 1;
        }

        return differences;
    }
}
