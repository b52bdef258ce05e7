using System.Numerics.Tensors;
using ModelHost.Smoothing;

namespace ModelHost.Conformance;

/// <summary>The data that the checks use, and plain stand-ins for the other plugins of a model.</summary>
internal static class Specimens
{
    public const string Target = "y";

    public static double[] Noise(int count, RandomSource random) =>
        [.. Enumerable.Range(0, count).Select(_ => random.NextNormal())];

    /// <summary>A stationary autoregression of order 2 that is not linear in its first lag.</summary>
    public static double[] Series(int length, int seed)
    {
        double[] y = Noise(length, new RandomSource(seed));
        for (int t = 2; t < length; t++)
        {
            y[t] = 1.5 * Math.Sin(1.5 * y[t - 1]) - 0.4 * y[t - 2] + 0.5 * y[t];
        }

        return y;
    }

    public static double[] Rescaled(double[] values, double scale, double shift) =>
        Array.ConvertAll(values, value => scale * value + shift);

    /// <summary>The series rounded to about a dozen distinct values.</summary>
    public static double[] WithTies(double[] series) => Array.ConvertAll(series, value => Math.Round(2 * value) / 2);

    public static double[] WithHoles(double[] series) =>
        [.. series.Select((value, t) => t == series.Length / 3 || t == series.Length / 2 ? double.NaN : value)];

    public static Frame Frame(double[] series) => new([Target], 1, [series]);

    public static FitContext Context(Workers? workers) => new()
    {
        Smoother = new CompletedSmoother("running-mean", new Smoother(), new RandomSource(1)),
        Selector = new Selector(),
        Random = new RandomSource(2),
        Workers = workers ?? Workers.Serial,
    };

    /// <summary>A weighted running mean with a triangular window.</summary>
    public sealed class Smoother : ISmoother
    {
        public double[] Smooth(
            ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> weights, double smoothness)
        {
            int reach = 2 + (int)(x.Length * (0.04 + 0.1 * smoothness));
            double[] fitted = new double[x.Length];
            for (int i = 0; i < x.Length; i++)
            {
                double sum = 0, total = 0;
                for (int j = Math.Max(0, i - reach + 1); j < Math.Min(x.Length, i + reach); j++)
                {
                    double weight = weights[j] * (reach - Math.Abs(j - i));
                    sum += weight * y[j];
                    total += weight;
                }

                fitted[i] = sum / total;
            }

            return fitted;
        }
    }

    /// <summary>Two weighted means, which meet where that lowers the sum of squares most.</summary>
    public sealed class StepSmoother : ITunedSmoother
    {
        public IReadOnlyList<double> Levels => [0.5];

        public double[] Smooth(
            ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> weights, double smoothness)
        {
            double mass = TensorPrimitives.Sum(weights), sum = TensorPrimitives.Dot(weights, y);
            double leftMass = 0, leftSum = 0;
            (double Gain, int Cut, double Left, double Right) best = (-1, 0, 0, 0);
            for (int cut = 1; cut < y.Length; cut++)
            {
                (leftMass, leftSum) = (leftMass + weights[cut - 1], leftSum + weights[cut - 1] * y[cut - 1]);
                double left = leftSum / leftMass, right = (sum - leftSum) / (mass - leftMass);
                double gain = (right - left) * (right - left) * leftMass * (mass - leftMass);
                best = gain > best.Gain ? (gain, cut, left, right) : best;
            }

            return [.. Enumerable.Range(0, y.Length).Select(i => i < best.Cut ? best.Left : best.Right)];
        }
    }

    /// <summary>Schwarz's criterion.</summary>
    public sealed class Selector : ISelector
    {
        public double Score(int count, double residualSumOfSquares, double degreesOfFreedom) =>
            degreesOfFreedom < count
                ? count * Math.Log(residualSumOfSquares / count) + degreesOfFreedom * Math.Log(count)
                : double.PositiveInfinity;
    }

    /// <summary>A curve of the first lag.</summary>
    public sealed record Predictor(Curve Curve) : IPredictor
    {
        public void Predict(Histories histories, int target, Span<double> means) =>
            histories.Evaluate(Curve, histories[new Lag(target, 1)].Span, means);
    }
}
