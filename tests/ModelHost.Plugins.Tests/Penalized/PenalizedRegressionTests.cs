using MathNet.Numerics.LinearAlgebra;
using ModelHost.Numerics;
using ModelHost.Selectors;

namespace ModelHost.Plugins.Tests.Penalized;

public class PenalizedRegressionTests
{
    private const int Rows = 200;

    private static readonly double[] X = Draw(Rows, 1, (_, noise) => noise);
    private static readonly double[] U = Draw(Rows, 2, (i, noise) => 0.7 * X[i] + noise);
    private static readonly double[] M = Draw(Rows, 3, (_, noise) => 1 + noise);
    private static readonly double[] Z = Draw(Rows, 4, (i, noise) => 5 + U[i] + noise);
    private static readonly double[] Y =
        Draw(Rows, 5, (i, noise) => 3 + Math.Sin(2 * X[i]) + M[i] * Math.Cos(U[i]) + 0.5 * Z[i] + 0.3 * noise);

    private static readonly Block[] Blocks =
        [Block.Smooth(X, HermiteBasis.On(X, 5)), Block.Varying(M, U, HermiteBasis.On(U, 4)), Block.Linear(Z)];

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.3, 20)]
    public void Equals_a_dense_solve(double first, double second)
    {
        // The first basis spans the constant, so the dense design needs no intercept.
        Matrix<double> design = Dense(Blocks[0]).Append(Dense(Blocks[1])).Append(Vector(Z).ToColumnMatrix());
        Matrix<double> penalty = (first * Penalty(Blocks[0])).DiagonalStack(second * Penalty(Blocks[1]))
            .DiagonalStack(Matrix<double>.Build.Dense(1, 1));
        Matrix<double> inverse = (design.TransposeThisAndMultiply(design) + penalty).Inverse();
        Matrix<double> hat = design * inverse * design.Transpose();
        Vector<double> residuals = Vector(Y) - hat * Vector(Y);
        Vector<double> influence = (inverse * design.Transpose()).Row(design.ColumnCount - 1);
        Vector<double> atFirstRow = design.Row(0).MapIndexed((j, value) => j is >= 12 and < 22 ? value / M[0] : 0);

        PenalizedFit fit = Regress(Blocks, Y)
            .Solve(0, [new(Shape.Curve, first), new(Shape.Curve, second), new(Shape.Constant)]);

        Assert.Equal(0, (Vector(fit.Residuals()) - residuals).InfinityNorm(), 1e-8);
        Assert.Equal(residuals * residuals, fit.ResidualSumOfSquares, 1e-8);
        Assert.Equal(hat.Trace(), fit.DegreesOfFreedom, 1e-8);
        Assert.Equal(0, X.Average(fit.Curve(0).Evaluate), 1e-10);
        Assert.Equal(Math.Sqrt(inverse[22, 22]), fit.Covariance(1).SlopeError(2), 1e-9);
        Assert.Equal(
            Math.Sqrt(atFirstRow * inverse * atFirstRow),
            fit.Covariance(1).Error(fit.Contrast([(1, Block.Smooth(U))], point: 0, centred: false)),
            1e-9);
        Assert.Equal(
            influence.PointwiseMultiply(residuals).L2Norm(),
            fit.SandwichCovariance(fit.Residuals()).SlopeError(2),
            1e-9);
    }

    [Fact]
    public void A_trial_is_the_refitted_model_and_no_lambda_beats_it()
    {
        var criterion = new Criterion(new Gcv(), Rows);
        PenalizedFit fit = Regress(Blocks, Y).Solve(0, [new(Shape.Line), new(Shape.Curve, 2), new(Shape.Constant)]);

        Trial best = new BlockProfile(fit, 0).Best(criterion, mayDrop: true);

        Assert.Equal(fit.With(0, best.Setting).ResidualSumOfSquares, best.ResidualSumOfSquares, 1e-6);
        Assert.Equal(fit.With(0, best.Setting).DegreesOfFreedom, best.DegreesOfFreedom, 1e-6);
        Assert.All(
            Enumerable.Range(-30, 60).Select(i => fit.With(0, new Setting(Shape.Curve, Math.Exp(i / 3.0)))),
            other => Assert.True(
                criterion.Score(best) < 1.0001 * criterion.Score(other.ResidualSumOfSquares, other.DegreesOfFreedom)));
    }

    [Fact]
    public void Straight_lines_are_selected_and_equal_least_squares()
    {
        double[] y = Draw(Rows, 6, (i, noise) => 2 * X[i] - Z[i] + noise);
        var ordinary = new LeastSquares(Rows, [X, Z], intercept: true);

        PenalizedFit fit = Regress([Blocks[0], Blocks[2]], y).Select(0, SmoothingCriterion.Of(new Bic()));

        Assert.Equal(Shape.Line, fit.Settings[0].Shape);
        Assert.Equal(ordinary.Fit(y).Slopes[0], fit.Slope(0), 1e-10);
        Assert.Equal(ordinary.Fit(y).Intercept, fit.Intercept - fit.Slope(0) * X.Average(), 1e-10);
        Assert.Equal(ordinary.StandardErrors(1).Intercept, fit.Covariance(1).UncentredInterceptError, 1e-10);
    }

    // The second minimum is lower by 2 and by 8 error variances, against a standard error of sqrt(2 x 10).
    [Theory]
    [InlineData(2, 4)]
    [InlineData(8, 14)]
    public void A_rougher_minimum_must_win_by_a_standard_error(double lead, double chosen)
    {
        static Trial WithAic(double aic, double degrees) => new(default, Math.Exp((aic - 2 * degrees) / Rows), degrees);

        Trial? best = new Criterion(new Aic(), Rows)
            .Choose([WithAic(1, 3), WithAic(0, 4), WithAic(5, 9), WithAic(-lead, 14), WithAic(-99, Rows - 1)]);

        Assert.Equal(chosen, best.Value.DegreesOfFreedom);
    }

    [Fact]
    public void A_repeated_block_adds_nothing()
    {
        PenalizedFit once = Regress([Blocks[0]], Y).Solve(0, [new(Shape.Curve)]);
        PenalizedFit twice = Regress([Blocks[0], Blocks[0]], Y).Solve(0, [new(Shape.Curve), new(Shape.Curve)]);

        Assert.Equal(once.ResidualSumOfSquares, twice.ResidualSumOfSquares, 1e-7);
        Assert.Equal(0, twice.DegreesOfFreedomOf(1));
    }

    [Fact]
    public void Threads_change_no_digit()
    {
        double[] x = Draw(50_000, 7, (_, noise) => noise), y = Draw(50_000, 8, (i, noise) => x[i] * x[i] + noise);

        double[] Residuals(int threads) => new PenalizedRegression(
            [Block.Smooth(x, HermiteBasis.On(x, 5))], [y], true, new Workers(threads, CancellationToken.None))
            .Select(0, SmoothingCriterion.Of(new Gcv())).Residuals();

        Assert.Equal(Residuals(1), Residuals(2));
    }

    [Fact]
    public void The_linearity_test_has_its_size_and_finds_a_curve()
    {
        double?[][] pValues =
        [
            .. Enumerable.Range(100, 400).Select(seed => LinearityTest.PValues(
                [Block.Smooth(X), Block.Smooth(U), Block.Varying(M, U), Block.Linear(Z)],
                Draw(Rows, seed, (i, noise) => 2 * Math.Sin(2 * X[i]) + U[i] + M[i] + noise),
                intercept: true,
                Workers.Serial)),
        ];

        Assert.All(pValues, p => Assert.True(p[0] < 0.01 && p[3] is null));
        Assert.InRange(pValues.Count(p => p[1] < 0.05), 9, 33);
        Assert.InRange(pValues.Count(p => p[2] < 0.05), 9, 33);
    }

    [Fact]
    public void An_outlying_argument_does_not_hide_a_curve()
    {
        double[] x = [1e7, .. X[1..]], y = Draw(Rows, 9, (i, noise) => 2 * Math.Sin(2 * X[i]) + noise);

        Assert.True(LinearityTest.PValues([Block.Smooth(x)], y, intercept: true, Workers.Serial)[0] < 1e-10);
    }

    private static PenalizedRegression Regress(Block[] blocks, double[] y) => new(blocks, [y], true, Workers.Serial);

    private static double[] Draw(int count, int seed, Func<int, double, double> value)
    {
        var random = new RandomSource(seed);
        return [.. Enumerable.Range(0, count).Select(i => value(i, random.NextNormal()))];
    }

    private static Vector<double> Vector(double[] values) => Vector<double>.Build.Dense(values);

    private static Matrix<double> Penalty(Block block) =>
        Matrix<double>.Build.Dense(block.Basis.Size, block.Basis.Size, block.Basis.Penalty.ToArray());

    private static Matrix<double> Dense(Block block) => Matrix<double>.Build.Dense(Rows, block.Basis.Size, (i, j) =>
        block.Basis.ToCurve([.. Enumerable.Range(0, block.Basis.Size).Select(k => k == j ? 1.0 : 0)])
            .Evaluate(block.Argument.Span[i]) * (block.Multiplier.IsEmpty ? 1 : block.Multiplier.Span[i]));
}
