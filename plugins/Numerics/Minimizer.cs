using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace ModelHost.Numerics;

/// <summary>The best point that a search visited.</summary>
/// <param name="Point">The arguments, within their bounds.</param>
/// <param name="Value">The objective there; positive infinity if it was finite nowhere.</param>
/// <param name="Converged">False if the search ran out of steps.</param>
public sealed record Minimum(double[] Point, double Value, bool Converged);

/// <summary>
/// Local searches, with and without a gradient. They are Math.NET's, which by themselves know no bounds, and throw
/// away their best point when they run out of steps.
/// </summary>
public static class Minimizer
{
    private const int RememberedSteps = 6;

    /// <summary>Searches within bounds by Nelder-Mead, and never returns a worse point than the start.</summary>
    /// <param name="objective">The function to minimise. It may return NaN or infinity to rule a point out.</param>
    /// <param name="start">The first point.</param>
    /// <param name="bounds">Finite limits for each argument.</param>
    /// <param name="step">The size of the first steps, as a share of the distance between the limits.</param>
    /// <param name="tolerance">The relative spread of the objective over the simplex at which to stop.</param>
    /// <param name="maxSteps">About how many evaluations to allow.</param>
    public static Minimum Minimize(
        Func<double[], double> objective,
        IReadOnlyList<double> start,
        IReadOnlyList<Interval> bounds,
        double step = 0.1,
        double tolerance = 1e-9,
        int maxSteps = 1000)
    {
        double[] first = [.. start.Select((value, i) => Math.Clamp(value, bounds[i].From, bounds[i].To))];
        var best = new Minimum(first, Evaluate(first), Converged: true);
        if (first.Length == 0)
        {
            return best;
        }

        // Math.NET's test of convergence has an absolute floor, so it must not see the objective's units.
        double unit = double.IsNormal(best.Value) ? Math.Abs(best.Value) : 1;
        try
        {
            NelderMeadSimplex.Minimum(
                ObjectiveFunction.Value(Visit),
                Vector<double>.Build.Dense(first.Length, i => ToAngle(first[i], bounds[i])),
                Vector<double>.Build.Dense(first.Length, 2 * step),
                tolerance,
                maxSteps);
            return best;
        }
        catch (MaximumIterationsException)
        {
            return best with { Converged = false };
        }

        double Visit(Vector<double> angles)
        {
            double[] point = [.. bounds.Select((limits, i) => FromAngle(angles[i], limits))];
            double value = Evaluate(point);
            if (value < best.Value)
            {
                best = best with { Point = point, Value = value };
            }

            return value / unit;
        }

        double Evaluate(double[] point) =>
            objective(point) is var value && double.IsFinite(value) ? value : double.PositiveInfinity;
    }

    /// <summary>Descends a smooth function by L-BFGS, and never returns a worse point than the start.</summary>
    /// <param name="objective">Gives the value at its first argument, and writes the gradient to its second.</param>
    /// <param name="start">The first point.</param>
    /// <param name="tolerance">The relative size of the gradient, or of a step, at which to stop.</param>
    /// <param name="maxSteps">How many steps to allow. Most take one evaluation.</param>
    public static Minimum Descend(
        Func<double[], double[], double> objective,
        IReadOnlyList<double> start,
        double tolerance = 1e-6,
        int maxSteps = 1000)
    {
        var best = new Minimum([.. start], double.PositiveInfinity, Converged: true);
        try
        {
            new LimitedMemoryBfgsMinimizer(tolerance, tolerance, 0, RememberedSteps, maxSteps)
                .FindMinimum(ObjectiveFunction.Gradient(Visit), Vector<double>.Build.DenseOfEnumerable(start));
            return best;
        }
        catch (OptimizationException)
        {
            return best with { Converged = false };
        }

        (double, Vector<double>) Visit(Vector<double> at)
        {
            double[] point = at.ToArray(), gradient = new double[at.Count];
            double value = objective(point, gradient);
            if (value < best.Value)
            {
                best = best with { Point = point, Value = value };
            }

            return (value, Vector<double>.Build.Dense(gradient));
        }
    }

    // Every angle is within the bounds, and a minimum on a bound is a smooth minimum of the angle.
    private static double FromAngle(double angle, Interval limits) =>
        Math.Clamp(double.Lerp(limits.From, limits.To, (1 + Math.Sin(angle)) / 2), limits.From, limits.To);

    private static double ToAngle(double value, Interval limits) =>
        limits.IsFixed ? 0 : Math.Asin(2 * ((value - limits.From) / (limits.To - limits.From)) - 1);
}
