#pragma warning disable IDE0005 // The tests import this everywhere, but a lone plugin file must do so itself.
using ModelHost.Abstractions;

// One-method smoothers as a user would write them, for the benchmarks and the tests that count calls.
namespace ModelHost.Benchmarks;

/// <summary>Cumulative sums, which give the weighted mean of any run of points.</summary>
internal sealed class Cumulative
{
    private readonly double[] mass;
    private readonly double[] sum;

    public Cumulative(ReadOnlySpan<double> y, ReadOnlySpan<double> weights)
    {
        mass = new double[y.Length + 1];
        sum = new double[y.Length + 1];
        for (int i = 0; i < y.Length; i++)
        {
            mass[i + 1] = mass[i] + weights[i];
            sum[i + 1] = sum[i] + weights[i] * y[i];
        }
    }

    public double Mass(int from, int to) => mass[to] - mass[from];

    public double Mean(int from, int to) => (sum[to] - sum[from]) / Mass(from, to);
}

[Smoother("running-mean", "The mean of the nearest points.")]
public sealed class RunningMean : ISmoother
{
    public double[] Smooth(
        ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> weights, double smoothness)
    {
        int n = x.Length, reach = 2 + (int)(n * (0.01 + 0.4 * smoothness * smoothness));
        var sums = new Cumulative(y, weights);
        double[] fitted = new double[n];
        for (int i = 0; i < n; i++)
        {
            fitted[i] = sums.Mean(Math.Max(0, i - reach), Math.Min(n, i + reach + 1));
        }

        return fitted;
    }
}

[Smoother("running-median", "The median of the nearest points.")]
public sealed class RunningMedian : ISmoother
{
    public double[] Smooth(
        ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> weights, double smoothness)
    {
        int n = x.Length, reach = 2 + (int)(n * (0.01 + 0.2 * smoothness));
        double[] fitted = new double[n];
        List<double> window = [];
        for (int i = -reach; i < n; i++)
        {
            if (i + reach < n)
            {
                int place = window.BinarySearch(y[i + reach]);
                window.Insert(place < 0 ? ~place : place, y[i + reach]);
            }

            if (i > reach)
            {
                window.RemoveAt(window.BinarySearch(y[i - reach - 1]));
            }

            if (i >= 0)
            {
                fitted[i] = (window[window.Count / 2] + window[(window.Count - 1) / 2]) / 2;
            }
        }

        return fitted;
    }
}

[Smoother("tree", "A regression tree of 1 to 11 cuts, each where the sum of squares falls most.")]
public sealed class Tree : ISmoother
{
    public double[] Smooth(
        ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> weights, double smoothness)
    {
        var sums = new Cumulative(y, weights);
        List<int> cuts = [0, x.Length];
        for (int left = 1 + (int)Math.Round(10 * (1 - smoothness)); left > 0; left--)
        {
            (double Gain, int At, int Leaf) best = default;
            for (int leaf = 1; leaf < cuts.Count; leaf++)
            {
                (int from, int to) = (cuts[leaf - 1], cuts[leaf]);
                for (int at = from + 1; at < to; at++)
                {
                    double jump = sums.Mean(at, to) - sums.Mean(from, at);
                    double gain = jump * jump / (1 / sums.Mass(from, at) + 1 / sums.Mass(at, to));
                    best = x[at] > x[at - 1] && gain > best.Gain ? (gain, at, leaf) : best;
                }
            }

            if (best.At > 0)
            {
                cuts.Insert(best.Leaf, best.At);
            }
        }

        double[] fitted = new double[x.Length];
        for (int leaf = 1; leaf < cuts.Count; leaf++)
        {
            fitted.AsSpan(cuts[leaf - 1]..cuts[leaf]).Fill(sums.Mean(cuts[leaf - 1], cuts[leaf]));
        }

        return fitted;
    }
}
