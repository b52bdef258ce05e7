using MathNet.Numerics.LinearAlgebra;
using ModelHost.Fitters.Additive;
using ModelHost.Numerics;
using ModelHost.Smoothers.PSpline;

namespace ModelHost.Plugins.Tests.Engine;

public class SandwichTests
{
    private static readonly VectorBuilder<double> Dense = Vector<double>.Build;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_errors_equal_their_dense_formulas(bool mayBeCorrelated)
    {
        const int Count = 600, Cosines = 28;
        double[] x = [.. Persistent(Count, 1).Select(value => value + 50)], y = Persistent(Count, 2);
        Matrix<double> design = Matrix<double>.Build.DenseOfColumnArrays([.. x.Select(_ => 1.0)], x);
        Matrix<double> weights = design.PseudoInverse(), hat = design * weights;
        Vector<double> errors = (Dense.Dense(y) - hat * Dense.Dense(y)) / (1 - hat.Diagonal());
        double Expected(int coefficient)
        {
            Vector<double> scores = weights.Row(coefficient).PointwiseMultiply(errors);
            return !mayBeCorrelated ? scores.L2Norm() : Math.Sqrt(Enumerable.Range(1, Cosines).Average(
                j => 2 * Math.Pow(scores * Dense.Dense(Count, t => Math.Cos(Math.PI * j * (t + 0.5) / Count)), 2)));
        }

        var solver = new LeastSquares(Count, [x], intercept: true);
        (RobustError intercept, RobustError[] slopes) = solver.RobustErrors(solver.Fit(y), mayBeCorrelated);

        Assert.Equal(Expected(0), intercept.Value, 1e-8);
        Assert.Equal(Expected(1), slopes[0].Value, 1e-10);
        Assert.Equal(mayBeCorrelated, slopes[0].DegreesOfFreedom == Cosines);
    }

    [Fact]
    public void A_dummy_for_one_row_has_about_its_classical_error()
    {
        double[] y = Noise(200, 1), dummy = [.. y.Select((_, t) => t == 70 ? 1.0 : 0)];
        var solver = new LeastSquares(200, [dummy], intercept: true);
        Regression fit = solver.Fit(y);

        RobustError error = solver.RobustErrors(fit, mayBeCorrelated: true).Slopes[0];

        Assert.Equal(solver.StandardErrors(fit.Variance).Slopes[0], error.Value, 0.01);
        Assert.Equal(200, error.DegreesOfFreedom);
    }

    [Fact]
    public void A_dummy_for_three_rows_keeps_its_level() => Assert.InRange(
        Enumerable.Range(1, 400).Count(seed =>
        {
            double[] y = Noise(60, seed), dummy = [.. y.Select((_, t) => t is >= 20 and < 23 ? 1.0 : 0)];
            var solver = new LeastSquares(60, [dummy], intercept: true);
            Coefficient slope = solver.Describe(solver.Fit(y), ["dummy"], 1, mayBeCorrelated: true).Last();
            return Math.Abs(slope.Estimate) <= Tails.Margin95(slope, 58);
        }),
        368,
        392);

    [Fact]
    public void A_band_follows_the_noise()
    {
        double[] x = Noise(4000, 1), noise = Noise(4000, 2);
        double[] y = [.. x.Zip(noise, (at, e) => Math.Sin(at) + (at < 0 ? 0.2 : 1) * e)];

        CurveEstimate curve = CurveOf(x, y, new PSplineSmoother(new()));

        double ErrorNear(double at) => curve.X.Zip(curve.StandardErrors).MinBy(p => Math.Abs(p.First - at)).Second;
        Assert.InRange(ErrorNear(1.5) / ErrorNear(-1.5), 2, 5);
        Assert.False(curve.HasSmoothersErrors);
    }

    [Fact]
    public void A_smoother_gives_its_own_band()
    {
        double[] x = Noise(200, 1), y = [.. x.Zip(Noise(200, 2), (at, e) => 3 * Math.Abs(at) + e)];

        CurveEstimate curve = CurveOf(x, y, new RunningMean(at => 10 + at));

        Assert.True(curve.HasSmoothersErrors);
        Assert.All(curve.X.Zip(curve.StandardErrors), point => Assert.Equal(10 + point.First, point.Second, 1e-9));
        Assert.Contains(
            "smoother 'RunningMean' returned a negative standard error",
            Assert.Throws<ModelException>(() => CurveOf(x, y, new RunningMean(at => at))).Message);
    }

    private static double[] Noise(int length, int seed) => Bench.Simulate(length, seed, (_, _) => 0);

    private static double[] Persistent(int length, int seed) => Bench.Simulate(length, seed, (y, t) => 0.8 * y[t - 1]);

    private static CurveEstimate CurveOf(double[] x, double[] y, ISmoother smoother) => new Backfitting()
        .Fit(Bench.Design(Bench.Frame(1, ("y", y), ("x", x)), 0, "x"), Bench.Context(smoother))
        .Describe()[0].Curves[0];

    private sealed class RunningMean(Func<double, double> errorAt) : IStandardErrorSmoother
    {
        public double[] Smooth(
            ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> weights, double smoothness)
        {
            double[] values = y.ToArray();
            return [.. values.Select((_, i) => values[Math.Max(0, i - 7)..Math.Min(values.Length, i + 8)].Average())];
        }

        public double[] StandardErrors(
            ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> weights, double smoothness) =>
            [.. x.ToArray().Select(errorAt)];
    }
}
