using MathNet.Numerics.LinearAlgebra;
using ModelHost.Abstractions;

[Smoother("old-basis", "A broken line with a penalty on its second differences.")]
public sealed class OldBasis : IBasisSmoother
{
    private const int Knots = 12;

    public PenalizedBasis CreateBasis(ReadOnlySpan<double> x) => new Hats(x.ToArray().Min(), x.ToArray().Max());

    public double[] Smooth(
        ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> weights, double smoothness)
    {
        PenalizedBasis basis = CreateBasis(x);
        int[] first = new int[x.Length];
        double[] values = new double[2 * x.Length];
        basis.Evaluate(x, first, values);
        var design = Matrix<double>.Build.Dense(
            x.Length, Knots, (i, k) => k - first[i] is 0 or 1 ? values[2 * i + k - first[i]] : 0);
        var weighted = design.Transpose() * Matrix<double>.Build.Diagonal(weights.ToArray());
        var penalty = Matrix<double>.Build.Dense(Knots, Knots, basis.Penalty.ToArray());
        var system = weighted * design + Math.Pow(10, 6 * smoothness - 2) * penalty;
        return [.. design * system.Solve(weighted * Vector<double>.Build.Dense(y.ToArray()))];
    }

    private sealed class Hats(double low, double high) : PenalizedBasis
    {
        private static readonly Matrix<double> Differences =
            Matrix<double>.Build.Dense(Knots - 2, Knots, (i, k) => (k - i) switch { 0 or 2 => 1, 1 => -2, _ => 0 });

        public override int Size => Knots;

        public override int Width => 2;

        public override ReadOnlyMemory<double> Penalty =>
            Differences.TransposeThisAndMultiply(Differences).ToRowMajorArray();

        private double Step => (high - low) / (Knots - 1);

        public override void Evaluate(ReadOnlySpan<double> x, Span<int> first, Span<double> values)
        {
            for (int i = 0; i < x.Length; i++)
            {
                double position = (x[i] - low) / Step;
                first[i] = (int)Math.Clamp(position, 0, Knots - 2);
                values[2 * i + 1] = position - first[i];
                values[2 * i] = 1 - values[2 * i + 1];
            }
        }

        public override Curve ToCurve(ReadOnlySpan<double> coefficients)
        {
            double[] knots = [.. Enumerable.Range(0, Knots).Select(k => low + k * Step)], b = coefficients.ToArray();
            double[] pieces = Curve.Through(knots, b).Coefficients.ToArray();
            return new Curve(knots, pieces, (b[1] - b[0]) / Step, (b[^1] - b[^2]) / Step);
        }
    }
}
