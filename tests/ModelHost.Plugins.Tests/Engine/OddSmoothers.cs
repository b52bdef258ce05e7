using ModelHost.Smoothers.Kernel;
using ModelHost.Smoothers.PSpline;
using ModelHost.Smoothers.SuperSmoother;

namespace ModelHost.Plugins.Tests.Engine;

/// <summary>
/// Smoothers that a shortcut through straight lines would turn into other estimators, and the usual ones.
/// </summary>
internal static class OddSmoothers
{
    public static ISmoother Named(string name) => name switch
    {
        "step" => new Plain(Step),
        "isotonic" => new Plain(Isotonic),
        "median" => new Plain((y, _) => [.. y.Select((_, i) => y[Math.Max(0, i - 15)..Math.Min(y.Length, i + 16)])
            .Select(window => window.Order().ElementAt(window.Length / 2))]),
        "kernel" => new KernelSmoother(new() { Bandwidth = 0.3 }),
        "local-linear" => new LocalLinearSmoother(new() { Bandwidth = 0.3 }),
        "supersmoother" => new Supersmoother(new()),
        _ => new PSplineSmoother(new()),
    };

    /// <summary>What a smoother gives when its author calls it, in the order of the rows.</summary>
    public static double[] Apply(this ISmoother smoother, double[] x, double[] y, double[] weights = null)
    {
        int[] order = SortOrder.Of(x);
        double[] Sorted(double[] values) => [.. order.Select(row => values[row])];
        weights ??= [.. x.Select(_ => 1.0)];
        double mean = weights.Average();
        double[] sorted = smoother.Smooth(Sorted(x), Sorted(y), [.. Sorted(weights).Select(w => w / mean)], 0.5);
        double[] fitted = new double[x.Length];
        foreach ((int rank, int row) in order.Index())
        {
            fitted[row] = sorted[rank];
        }

        return fitted;
    }

    // One jump, where it lowers the sum of squares most.
    private static double[] Step(double[] y, double[] w)
    {
        double mass = w.Sum(), sum = y.Zip(w, (a, b) => a * b).Sum(), leftMass = 0, leftSum = 0;
        (double Gain, int Cut, double Left, double Right) best = (-1, 0, 0, 0);
        for (int cut = 1; cut < y.Length; cut++)
        {
            (leftMass, leftSum) = (leftMass + w[cut - 1], leftSum + w[cut - 1] * y[cut - 1]);
            double left = leftSum / leftMass, right = (sum - leftSum) / (mass - leftMass);
            double gain = (right - left) * (right - left) * leftMass * (mass - leftMass);
            best = gain > best.Gain ? (gain, cut, left, right) : best;
        }

        return [.. y.Select((_, i) => i < best.Cut ? best.Left : best.Right)];
    }

    private static double[] Isotonic(double[] y, double[] w)
    {
        Stack<(double Mean, double Mass, int Count)> runs = [];
        for (int i = 0; i < y.Length; i++)
        {
            (double mean, double mass, int count) = (y[i], w[i], 1);
            while (runs.TryPeek(out var last) && last.Mean > mean)
            {
                runs.Pop();
                (mean, mass, count) =
                    ((mean * mass + last.Mean * last.Mass) / (mass + last.Mass), mass + last.Mass, count + last.Count);
            }

            runs.Push((mean, mass, count));
        }

        return [.. runs.Reverse().SelectMany(run => Enumerable.Repeat(run.Mean, run.Count))];
    }

    private sealed class Plain(Func<double[], double[], double[]> smooth) : ISmoother
    {
        public double[] Smooth(
            ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> weights, double smoothness) =>
            smooth(y.ToArray(), weights.ToArray());
    }
}
