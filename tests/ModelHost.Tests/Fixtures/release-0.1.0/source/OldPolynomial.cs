using System.Numerics.Tensors;
using ModelHost.Abstractions;

[Smoother("old-polynomial", "A polynomial of degree 6 down to 1.")]
public sealed class OldPolynomial : ITunedSmoother, IPreparingSmoother, IDifferentiableSmoother
{
    public IReadOnlyList<double> Levels => [0, 0.2, 0.4, 0.6, 0.8, 1];

    public IPreparedSmoother Prepare(ReadOnlyMemory<double> x, ReadOnlyMemory<double> weights) =>
        new Prepared(x.ToArray(), weights.ToArray());

    public double[] Smooth(
        ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> weights, double smoothness)
    {
        double[] fitted = new double[x.Length];
        new Prepared(x.ToArray(), weights.ToArray()).Smooth(y, smoothness, fitted);
        return fitted;
    }

    public double[] Differentiate(
        ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> weights, double smoothness)
    {
        Curve curve = ChordsThrough(x.ToArray(), Smooth(x, y, weights, smoothness));
        return [.. x.ToArray().Select(curve.Slope)];
    }

    private static Curve ChordsThrough(double[] x, double[] fitted) =>
        Curve.Through([.. x.Distinct()], [.. fitted.Where((_, i) => i == 0 || x[i] > x[i - 1])]);

    private sealed class Prepared : ILinearSmoother
    {
        private readonly List<(double[] Values, double[] Weighted)> columns = [];

        // Each column is x times the one before, less all that the earlier ones explain.
        public Prepared(double[] x, double[] weights)
        {
            double centre = x.Average();
            double[] next = [.. x.Select(_ => 1.0)];
            for (int count = Math.Min(7, x.Distinct().Count()); columns.Count < count;)
            {
                foreach ((double[] values, double[] weighted) in columns)
                {
                    TensorPrimitives.MultiplyAdd(values, -TensorPrimitives.Dot(weighted, next), next, next);
                }

                double norm = Math.Sqrt(next.Zip(weights, (value, weight) => weight * value * value).Sum());
                double[] unit = [.. next.Select(value => value / norm)];
                columns.Add((unit, [.. unit.Zip(weights, (value, weight) => value * weight)]));
                next = [.. unit.Zip(x, (value, at) => value * (at - centre))];
            }
        }

        public double DegreesOfFreedom(double smoothness) => Math.Min(columns.Count, Math.Round(7 - 5 * smoothness));

        public void Smooth(ReadOnlySpan<double> y, double smoothness, Span<double> fitted)
        {
            fitted.Clear();
            for (int k = 0; k < DegreesOfFreedom(smoothness); k++)
            {
                double coefficient = TensorPrimitives.Dot(columns[k].Weighted, y);
                TensorPrimitives.MultiplyAdd(columns[k].Values, coefficient, fitted, fitted);
            }
        }
    }
}
