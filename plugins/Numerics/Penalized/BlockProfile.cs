using System.Runtime.CompilerServices;

namespace ModelHost.Numerics;

/// <summary>
/// A joint fit as a function of one block's setting, with all other blocks refitted. If H is the hat matrix of the
/// others, X the block and Z = (I - H) X, the whole hat matrix is H + Z (X'Z + lambda P)⁻¹ Z'. One eigendecomposition
/// of the block's size then gives the exact sum of squares and degrees of freedom for every lambda.
/// </summary>
internal sealed class BlockProfile
{
    // Keeps X'Z invertible when other blocks explain some of this one. The columns have length 1.
    private const double Ridge = 1e-10;

    // The grid of lambda has steps of this ratio, and runs until each end is within 1% of its limit.
    private const double GridRatio = 2;
    private const double GridReach = 100;

    // Halving the step so often leaves lambda within 5%, which moves the degrees of freedom by about 1%.
    private const int Refinements = 4;

    // The two lambdas of an interaction differ by a factor of at most 4 to this power.
    private const int GreatestTilt = 8;

    private readonly PenalizedFit fit;
    private readonly Block block;
    private readonly BlockColumns own;
    private readonly Setting current;
    private readonly PenalizedFit others;
    private readonly int size;
    private readonly double[] xz;
    private readonly double[] zz;
    private readonly double[] zy;
    private readonly double[] zr;

    public BlockProfile(PenalizedFit fit, int block)
    {
        this.fit = fit;
        this.block = fit.Regression.Blocks[block];
        own = fit.Regression.Layout[block];
        current = fit.Settings[block];
        others = current.Shape == Shape.Dropped ? fit : fit.With(block, new Setting(Shape.Dropped));
        size = own.Columns.Count;
        xz = new double[size * size];
        zz = new double[size * size];
        zy = new double[size];
        zr = new double[size];
        PartialOut();
    }

    public Trial Best(Criterion criterion, bool mayDrop, bool mayTilt = true)
    {
        var curves = new Path(this, size, current.Tilt);
        Path PathOf(Shape shape) => own.CountFor(shape) == size ? curves : new Path(this, own.CountFor(shape), tilt: 0);
        double otherDegrees = fit.DegreesOfFreedom - PathOf(current.Shape).At(current).DegreesOfFreedom;

        Trial Try(Path path, Setting setting)
        {
            Trial gain = path.At(setting);
            double left = others.ResidualSumOfSquares - gain.ResidualSumOfSquares, lambda = setting.Smoothing;
            return new Trial(setting, fit.Regression.Resolved(fit.Response, left), otherDegrees + gain.DegreesOfFreedom)
            {
                RestrictedDeviance = criterion.IsAutomatic && lambda > 0 ? path.RestrictedDeviance(lambda) : null,
            };
        }

        Trial Parametric(Shape shape) => Try(PathOf(shape), new Setting(shape));

        Trial? CurveAt(int tilt)
        {
            Path path = tilt == current.Tilt ? curves : new Path(this, size, tilt);
            return BestCurve(criterion, tilt, lambda => Try(path, new Setting(Shape.Curve, lambda) { Tilt = tilt }));
        }

        Trial best = Parametric(mayDrop ? Shape.Dropped : block.LinearShape);
        for (Shape shape = block.LinearShape; shape <= Shape.Line && shape <= own.Richest; shape++)
        {
            best = criterion.Better(best, Parametric(shape));
        }

        if (own.Richest != Shape.Curve || CurveAt(current.Tilt) is not { } curve)
        {
            return best;
        }

        bool hasTwoLambdas = block.IsInteraction && block.Lambda is null;
        return criterion.Better(best, hasTwoLambdas && mayTilt ? BestTilt(curve, criterion, CurveAt) : curve);
    }

    // Each ratio of the two lambdas costs an eigendecomposition, so the search walks downhill from the present one.
    private static Trial BestTilt(Trial start, Criterion criterion, Func<int, Trial?> curveAt)
    {
        Trial best = start;
        for (int step = 1; step >= -1 && best == start; step -= 2)
        {
            while (Math.Abs(best.Setting.Tilt + step) <= GreatestTilt
                && curveAt(best.Setting.Tilt + step) is { } next
                && criterion.IsBetterCurve(next, best))
            {
                best = next;
            }
        }

        return best;
    }

    private Trial? BestCurve(Criterion criterion, int tilt, Func<double, Trial> curveAt)
    {
        if (block.Lambda is { } given)
        {
            return curveAt(given);
        }

        (double least, double greatest) = own.RoughnessRange(tilt);
        double smoothest = least > 0 ? GridReach / least : 0;
        var grid = new Trial[1 + (int)Math.Log(1 + smoothest * greatest * GridReach, GridRatio)];
        for (int i = 0; i < grid.Length; i++)
        {
            grid[i] = curveAt(smoothest / Math.Pow(GridRatio, i));
        }

        Trial? best = criterion.Choose(grid);
        double ratio = GridRatio;
        for (int refinement = 0; refinement < Refinements && best is { } centre; refinement++)
        {
            ratio = Math.Sqrt(ratio);
            double lambda = centre.Setting.Smoothing;
            best = criterion.Choose([curveAt(lambda * ratio), centre, curveAt(lambda / ratio)]);
        }

        return best;
    }

    // With W the coefficients of X on the others, b theirs for y, and D their penalties:
    // X'Z = X'X - X'X₀ W, Z'Z = X'Z - W'D W, Z'y = X'y - X'X₀ b, and Z'r = Z'y - W'D b for their residuals r.
    private void PartialOut()
    {
        PenalizedRegression regression = fit.Regression;
        int count = others.Active.Length;
        double[] solved = new double[size * count];
        double[] products = new double[count];
        double[] penalized = new double[count];
        for (int a = 0; a < size; a++)
        {
            ReadOnlySpan<double> row = regression.Products.AsSpan((own.Start + a) * regression.Columns.Count);
            Span<double> w = solved.AsSpan(a * count, count);
            for (int i = 0; i < count; i++)
            {
                w[i] = products[i] = row[others.Active[i]];
            }

            others.Factor.Solve(w);
            for (int i = 0; i < count; i++)
            {
                penalized[i] = others.Penalties[i] * w[i];
            }

            zy[a] = regression.ProductWithResponse(own.Start + a, fit.Response)
                - Vectors.Dot(products, others.Coefficients);
            zr[a] = zy[a] - Vectors.Dot(penalized, others.Coefficients);
            for (int b = 0; b <= a; b++)
            {
                ReadOnlySpan<double> earlier = solved.AsSpan(b * count, count);
                xz[a * size + b] = xz[b * size + a] = row[own.Start + b] - Vectors.Dot(products, earlier);
                zz[a * size + b] = zz[b * size + a] = xz[a * size + b] - Vectors.Dot(penalized, earlier);
            }
        }
    }

    /// <summary>What the block's first few columns add to the others' fit, at any lambda.</summary>
    private sealed class Path
    {
        private readonly BlockProfile profile;
        private readonly int size;
        private readonly double balance;
        private readonly int penalized;
        private readonly double logPenalty;
        private readonly double logDeterminantOfSum;
        private readonly double[] shares;
        private readonly double[] zz;
        private readonly double[] zy;
        private readonly double[] zr;
        private readonly double[] coefficients;

        public Path(BlockProfile profile, int size, int tilt)
        {
            this.profile = profile;
            this.size = size;
            BlockColumns own = profile.own;
            (double least, double greatest) = own.RoughnessRange(tilt);
            balance = least > 0 ? 1 / Math.Sqrt(least) / Math.Sqrt(greatest) : 1;
            double[] products = new double[size * size];
            double[] penalty = new double[size * size];
            for (int a = 0; a < size; a++)
            {
                Array.Copy(profile.xz, a * profile.size, products, a * size, size);
                products[a * size + a] += Ridge;
                double roughness = own.Columns[a].RoughnessAt(tilt);
                penalty[a * size + a] = balance * roughness;
                penalized += roughness > 0 ? 1 : 0;
                logPenalty += roughness > 0 ? Math.Log(roughness) : 0;
            }

            var spectrum = Spectrum.OfShares(products, penalty, size);
            shares = spectrum.Penalties;
            logDeterminantOfSum = spectrum.LogDeterminant;
            zy = spectrum.Project(profile.zy);
            zr = spectrum.Project(profile.zr);
            zz = new double[size * size];
            coefficients = new double[size];
            double[] half = new double[size];
            for (int i = 0; i < size; i++)
            {
                for (int a = 0; a < size; a++)
                {
                    half[a] = Vectors.Dot(spectrum.Direction(i), profile.zz.AsSpan(a * profile.size));
                }

                spectrum.Project(half).CopyTo(zz, i * size);
            }
        }

        /// <summary>
        /// With the error variance profiled out, this is (n - m) log(penalised sum of squares) + log det(X'Z + lambda
        /// P) - log det(lambda P), for m unpenalised columns in the whole fit. The last determinant is over the
        /// block's penalised columns (Wood 2011).
        /// </summary>
        public double RestrictedDeviance(double lambda)
        {
            double explained = 0, logDeterminant = logDeterminantOfSum - logPenalty;
            for (int i = 0; i < size; i++)
            {
                double diagonal = Diagonal(i, lambda);
                explained += zy[i] * zy[i] / diagonal;
                logDeterminant += Math.Log(diagonal);
            }

            PenalizedFit others = profile.others;
            int free = others.Regression.Count - others.Penalties.AsSpan().Count(0.0) - (size - penalized);
            double left = others.Regression.Resolved(others.Response, others.PenalizedSumOfSquares - explained);
            return free * Math.Log(Math.Max(left, double.Epsilon)) + logDeterminant - penalized * Math.Log(lambda);
        }

        /// <summary>The fall in the sum of squares, and the rise in the degrees of freedom.</summary>
        public Trial At(Setting setting)
        {
            double degrees = 0;
            for (int i = 0; i < size; i++)
            {
                double diagonal = Diagonal(i, setting.Smoothing);
                double inverse = diagonal > 0 ? 1 / diagonal : 0;
                coefficients[i] = zy[i] * inverse;
                degrees += zz[i * size + i] * inverse;
            }

            double fall = 0;
            for (int i = 0; i < size; i++)
            {
                fall += coefficients[i] * (2 * zr[i] - Vectors.Dot(coefficients, zz.AsSpan(i * size)));
            }

            return new Trial(setting, fall, degrees);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private double Diagonal(int direction, double lambda)
        {
            double share = Math.Clamp(shares[direction], 0, 1);
            return 1 - share + lambda / balance * share;
        }
    }
}
