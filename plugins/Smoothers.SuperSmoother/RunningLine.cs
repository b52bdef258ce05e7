using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static ModelHost.Smoothers.SuperSmoother.Columns;

namespace ModelHost.Smoothers.SuperSmoother;

/// <summary>
/// Least-squares lines in a window that slides along x and keeps its size at both ends. The fit at a point is
/// a (sum of w y) + b (sum of w x y) over its window. Since a and b depend on x alone, a short series keeps them. A
/// long one works them out again, a stretch at a time.
/// </summary>
internal sealed class RunningLine
{
    // A window whose sum of squares of x is below this, in squared interquartile ranges, gets a level and no slope.
    private const double LeastSpread = 1e-6;

    // A point with less than this left of 1 - leverage has no leave-one-out fit, only rounding error.
    private const double LeastFreedom = 1e-10;

    // The coefficients of this many points stay in the first-level cache.
    private const int PassingPoints = 512;

    private readonly Stretch[] stretches;
    private readonly double[][]? kept;

    /// <param name="points">The x and its weights.</param>
    /// <param name="span">The share of the points in a window.</param>
    public RunningLine(Abscissae points, double span)
    {
        stretches = Stretch.Cover(points.Count, span, points.IsKept ? points.Count : PassingPoints);
        if (points.IsKept)
        {
            using XColumns axis = points.Borrow();
            kept = new double[stretches.Length][];
            for (int k = 0; k < kept.Length; k++)
            {
                kept[k] = GC.AllocateUninitializedArray<double>(Coefficients.Length(stretches[k].Length));
                Solve(axis, stretches[k], new Coefficients(kept[k], stretches[k].Length), withInflation: true);
            }
        }
    }

    /// <summary>Each point's fit from its own window. Ties are not pooled.</summary>
    /// <param name="axis">The columns of x.</param>
    /// <param name="sums">The running sums of y.</param>
    /// <param name="fitted">Takes the fits.</param>
    /// <param name="y">Needed only for the errors.</param>
    /// <param name="errors">Takes the absolute leave-one-out residuals, unless it is empty.</param>
    public void Fit(
        XColumns axis, RunningSums sums, Span<double> fitted, Span<double> y = default, Span<double> errors = default)
    {
        Span<double> passing = stackalloc double[kept is null ? Coefficients.Length(PassingPoints) : 0];

        // Each stretch overwrites what the one before it wrote past its end.
        for (int k = 0; k < stretches.Length; k++)
        {
            Stretch stretch = stretches[k];
            var line = new Coefficients(kept is null ? passing : kept[k], stretch.Length);
            if (kept is null)
            {
                Solve(axis, stretch, line, withInflation: !errors.IsEmpty);
            }

            Apply(stretch, line, sums, fitted);
            if (!errors.IsEmpty)
            {
                CrossValidate(stretch, line, y, fitted, errors);
            }
        }
    }

    private static void Solve(XColumns axis, Stretch stretch, Coefficients line, bool withInflation)
    {
        WindowSums weight = axis.IsWeighted ? new(stretch, axis.OfWeights) : new(stretch.Width);
        WindowSums sum = new(stretch, axis.OfX.Plain), squares = new(stretch, axis.OfX.TimesX);
        Span<Vector<double>> x = stretch.Of(axis.X), w = axis.IsWeighted ? stretch.Of(axis.Weights) : default;
        Span<Vector<double>> a = line.A, b = line.B, inflation = line.Inflation;
        var perWidth = new Vector<double>(1.0 / stretch.Width);
        for (int i = 0; i < x.Length; i++)
        {
            Vector<double> perWeight = w.IsEmpty ? perWidth : ReciprocalAbove(weight[i], 0);
            Vector<double> sumX = sum[i], mean = sumX * perWeight;
            Vector<double> tilt = (x[i] - mean) * ReciprocalAbove(squares[i] - mean * sumX, LeastSpread);
            a[i] = perWeight - tilt * mean;
            b[i] = tilt;
            if (withInflation)
            {
                Vector<double> leverage = (w.IsEmpty ? Vector<double>.One : w[i]) * (perWeight + tilt * (x[i] - mean));
                inflation[i] = ReciprocalAbove(Vector<double>.One - leverage, LeastFreedom);
            }
        }
    }

    private static void Apply(Stretch stretch, Coefficients line, RunningSums sums, Span<double> fitted)
    {
        WindowSums plain = new(stretch, sums.Plain), timesX = new(stretch, sums.TimesX);
        Span<Vector<double>> fits = stretch.Of(fitted), a = line.A[..fits.Length], b = line.B[..fits.Length];
        for (int i = 0; i < fits.Length; i++)
        {
            fits[i] = a[i] * plain[i] + b[i] * timesX[i];
        }
    }

    // A point that has no leave-one-out residual takes its left neighbour's.
    private static void CrossValidate(
        Stretch stretch, Coefficients line, Span<double> y, Span<double> fitted, Span<double> errors)
    {
        Span<Vector<double>> results = stretch.Of(errors), ys = stretch.Of(y), fits = stretch.Of(fitted);
        Span<Vector<double>> inflation = line.Inflation;
        var least = Vector<double>.One;
        for (int i = 0; i < results.Length; i++)
        {
            results[i] = Vector.Abs(ys[i] - fits[i]) * inflation[i];
            least = Vector.MinNative(least, inflation[i]);
        }

        if (Vector.EqualsAny(least, Vector<double>.Zero))
        {
            Span<double> factors = MemoryMarshal.Cast<Vector<double>, double>(inflation);
            for (int i = Math.Max(1, stretch.Start); i < stretch.Start + stretch.Length; i++)
            {
                errors[i] = factors[i - stretch.Start] == 0 ? errors[i - 1] : errors[i];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> ReciprocalAbove(Vector<double> values, double least) => Vector.ConditionalSelect(
        Vector.GreaterThan(values, new Vector<double>(least)), Vector<double>.One / values, Vector<double>.Zero);

    /// <summary>What the lines of one stretch take from x.</summary>
    private readonly ref struct Coefficients(Span<double> space, int points)
    {
        public Span<Vector<double>> A { get; } = Blocks(space, 0, points);

        public Span<Vector<double>> B { get; } = Blocks(space, Padded(points), points);

        /// <summary>1 / (1 - leverage), which turns a residual into its leave-one-out form; 0 if it has none.</summary>
        public Span<Vector<double>> Inflation { get; } = Blocks(space, 2 * Padded(points), points);

        public static int Length(int points) => 3 * Padded(points);
    }
}
