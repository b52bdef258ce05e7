using ModelHost.Numerics;

namespace ModelHost.Fitters.Arima;

/// <summary>
/// Levenberg-Marquardt least squares in a box about the origin. A likelihood's maximum often lies on the box, so an
/// argument pressed against its limit is held there while the others converge. Math.NET's minimiser keeps
/// bounds by a sine transform, whose gradient vanishes on the box, and it cannot step back from a point that is ruled
/// out.
/// </summary>
internal static class Marquardt
{
    // A few dozen steps are usual. They end when one gains less than this share of the sum of squares.
    private const int MaxSteps = 200;
    private const double Tolerance = 1e-7;

    // About the root of the rounding error, which is best for forward differences of arguments near 1.
    private const double Nudge = 1e-7;

    /// <summary>Searches from the origin.</summary>
    /// <param name="errorsAt">The errors at each of several points; NaN to rule one out.</param>
    /// <param name="limits">The largest absolute value of each argument.</param>
    /// <param name="cancellation">The signal to stop.</param>
    public static Minimum Minimize(
        Func<double[][], double[][]> errorsAt, double[] limits, CancellationToken cancellation)
    {
        double[] point = new double[limits.Length];
        double[] errors = errorsAt([point])[0];
        double sumOfSquares = Vectors.SumOfSquares(errors), damping = 0.01;
        for (int step = 0; step < MaxSteps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            (double[] curvature, double[] gradient) = Linearize(errorsAt, point, errors);
            double before = sumOfSquares;
            for (; sumOfSquares == before && damping < 1e6; damping *= 4)
            {
                double[] trial = Step(point, curvature, gradient, damping, limits);
                double[] next = errorsAt([trial])[0];
                if (Vectors.SumOfSquares(next) < before)
                {
                    (point, errors, sumOfSquares) = (trial, next, Vectors.SumOfSquares(next));
                    damping = Math.Max(damping / 16, 1e-8);
                }
            }

            if (before - sumOfSquares <= Tolerance * before)
            {
                return new Minimum(point, sumOfSquares, Converged: true);
            }
        }

        return new Minimum(point, sumOfSquares, Converged: false);
    }

    /// <summary>The lower triangle of J'J, and J'e, for the errors' Jacobian J.</summary>
    public static (double[] Curvature, double[] Gradient) Linearize(
        Func<double[][], double[][]> errorsAt, double[] point, double[] errors)
    {
        int size = point.Length;
        double[][] changes = Changes(errorsAt, point, errors);
        double[] curvature = new double[size * size], gradient = new double[size];
        for (int i = 0; i < size; i++)
        {
            gradient[i] = Vectors.Dot(changes[i], errors) / Nudge;
            for (int j = 0; j <= i; j++)
            {
                curvature[i * size + j] = Vectors.Dot(changes[i], changes[j]) / (Nudge * Nudge);
            }
        }

        return (curvature, gradient);
    }

    /// <summary>The errors' derivatives by each argument, from forward differences.</summary>
    public static double[][] Jacobian(Func<double[][], double[][]> errorsAt, double[] point, double[] errors)
    {
        double[][] changes = Changes(errorsAt, point, errors);
        Array.ForEach(changes, change => Vectors.Standardize(change, 0, 1 / Nudge, change));
        return changes;
    }

    private static double[][] Changes(Func<double[][], double[][]> errorsAt, double[] point, double[] errors)
    {
        int size = point.Length;
        double[][] nudged = new double[size][];
        for (int i = 0; i < size; i++)
        {
            nudged[i] = [.. point];
            nudged[i][i] += Nudge;
        }

        double[][] changes = errorsAt(nudged);
        for (int i = 0; i < size; i++)
        {
            Vectors.AddScaled(changes[i], -1, errors);
            if (!double.IsFinite(Vectors.Sum(changes[i])))
            {
                Array.Clear(changes[i]);
            }
        }

        return changes;
    }

    private static double[] Step(double[] point, double[] curvature, double[] gradient, double damping, double[] limits)
    {
        double[] damped = [.. curvature], change = [.. gradient];
        for (int i = 0; i < point.Length; i++)
        {
            // The factorisation passes over a column with a zero diagonal, which holds that argument.
            bool pressed = Math.Abs(point[i]) == limits[i] && point[i] * gradient[i] < 0;
            damped[i * point.Length + i] *= pressed ? 0 : 1 + damping;
        }

        Cholesky.Of(damped, point.Length).Solve(change);
        return [.. point.Select((value, i) => Math.Clamp(value - change[i], -limits[i], limits[i]))];
    }
}
