using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using ModelHost.Fitters.Additive;
using ModelHost.Numerics;
using static ModelHost.Plugins.Tests.Engine.Models;

namespace ModelHost.Plugins.Tests.Engine;

public class RobustLossTests
{
    // Brownlee's (1965) stack loss data: the response, air flow, water temperature and acid concentration.
    private static readonly double[][] Stack =
    [
        [42, 37, 37, 28, 18, 18, 19, 20, 15, 14, 14, 13, 11, 12, 8, 7, 8, 8, 9, 15, 15],
        [80, 80, 75, 62, 62, 62, 62, 62, 58, 58, 58, 58, 58, 58, 50, 50, 50, 50, 50, 56, 70],
        [27, 27, 25, 24, 22, 23, 24, 24, 23, 18, 18, 17, 18, 19, 18, 18, 19, 19, 20, 20, 20],
        [89, 88, 90, 87, 87, 87, 93, 93, 87, 80, 89, 88, 82, 93, 89, 86, 72, 79, 80, 82, 91],
    ];

    private static readonly Frame StackFrame =
        Bench.Frame(1, ("y", Stack[0]), ("a", Stack[1]), ("b", Stack[2]), ("c", Stack[3]));

    public static MatrixTheoryData<string, string, Loss> Combinations => new(
        ["backfitting", "bruto", "best-subset"],
        ["pspline", "local-linear", "supersmoother", "median"],
        [Loss.Huber, Loss.Absolute]);

    // R 4.2, MASS: rlm(stack.loss ~ ., stackloss, acc = 1e-12). Its errors carry a small-sample factor of 1.03.
    [Theory]
    [InlineData("linear", 1e-4)]
    [InlineData("backfitting", 2e-2)]
    public void Hubers_loss_gives_the_estimates_of_rlm(string fitter, double tolerance)
    {
        Design design = Bench.Design(StackFrame, 0, "linear(a)", "linear(b)", "linear(c)");

        IReadOnlyList<Coefficient> fit = Fit(fitter, "pspline", design, Loss.Huber).Describe()[0].Coefficients;

        AssertClose([-41.026485, 0.829386, 0.926059, -0.127846], [.. fit.Select(c => c.Estimate)], tolerance);
        Assert.Equal(0.111175 / 1.03, fit[1].StandardError.Value, 1e-3);
    }

    [Fact]
    public void The_absolute_loss_gives_the_best_plane_through_four_of_the_rows()
    {
        var x = Matrix<double>.Build.Dense(21, 4, (row, column) => column == 0 ? 1 : Stack[column][row]);
        var y = Vector<double>.Build.Dense(Stack[0]);
        IEnumerable<int[]> quadruples =
            from a in Enumerable.Range(0, 21)
            from b in Enumerable.Range(0, a)
            from c in Enumerable.Range(0, b)
            from d in Enumerable.Range(0, c)
            select new[] { a, b, c, d };
        Vector<double> best = quadruples
            .Select(rows => Matrix<double>.Build.DenseOfRowVectors(rows.Select(x.Row))
                .Solve(Vector<double>.Build.DenseOfEnumerable(rows.Select(row => y[row]))))
            .Where(plane => double.IsFinite(plane.Sum()))
            .MinBy(plane => (y - x * plane).L1Norm());

        FittedModel model = Fit("linear", "pspline", Bench.Design(StackFrame, 0, "a", "b", "c"), Loss.Absolute);

        AssertClose([.. best], [.. model.Describe()[0].Coefficients.Select(c => c.Estimate)], 1e-3);
    }

    [Theory]
    [InlineData(Loss.Huber)]
    [InlineData(Loss.Absolute)]
    public void Linear_intervals_cover_under_wild_values(Loss loss)
    {
        double[] x = Draw(200, 1, (_, random) => random.NextNormal());
        var leastSquares = new LeastSquares(x.Length, [x], intercept: true);

        double coverage = Enumerable.Range(1, 600).Average(seed =>
        {
            Regression fit = leastSquares.Fit(Draw(x.Length, seed + 1, (t, random) => x[t] + Wild(random, 15)), loss);
            return Math.Abs(fit.Slopes[0] - 1) < 1.96 * leastSquares.StandardErrors(fit.Variance).Slopes[0] ? 1 : 0;
        });

        Assert.InRange(coverage, 0.915, 0.98);
    }

    [Theory]
    [MemberData(nameof(Combinations))]
    public void A_curve_is_found_however_wild_the_values_are(string fitter, string smoother, Loss loss)
    {
        double[] x = Draw(400, 2, (_, random) => 4 * random.NextDouble() - 2);
        double[] y = Draw(x.Length, 3, (t, random) => Math.Sin(2 * x[t]) + Wild(random, 1e6));
        Frame data = Bench.Frame(1, ("y", y), ("x", x), ("z", Draw(x.Length, 4, (_, random) => random.NextNormal())));

        FittedModel model = Fit(fitter, smoother, Bench.Design(data, 0, "x", "z"), loss);

        Equation equation = model.Describe()[0];
        Assert.InRange(Distance.MSE(model.Fitted(), [.. x.Select(value => Math.Sin(2 * value))]), 0, 0.02);
        Assert.Equal(fitter == "backfitting", equation.Terms[1].Form != TermForm.Dropped);
        AssertClose(y, [.. model.Fitted().Zip(model.Errors(), (fitted, error) => fitted + error)], 1e-8);
    }

    [Theory]
    [InlineData("linear", "pspline")]
    [InlineData("single-index", "pspline")]
    [InlineData("single-index", "local-linear")]
    [InlineData("functional-coefficient", "pspline")]
    [InlineData("functional-coefficient", "local-linear")]
    public void Heavy_tails_cost_less_and_the_order_is_still_found(string fitter, string smoother)
    {
        double Mean(double first, double second) => 0.5 * first - 0.3 * second;
        int found = 0;
        double MedianError(Loss loss) => Enumerable.Range(1, 15).Select(seed =>
        {
            double[] y = Draw(400, seed, (_, random) => random.NextNormal() * (random.NextDouble() < 0.1 ? 8 : 1));
            for (int t = 2; t < y.Length; t++)
            {
                y[t] += Mean(y[t - 1], y[t - 2]);
            }

            FittedModel model = Fit(fitter, smoother, Bench.Design(Bench.Frame(y), new IntRange(1, 3)), loss);
            found += loss == Loss.Huber && model.Describe()[0].Order == 2 ? 1 : 0;
            return Distance.MSE(model.Fitted()[^300..], [.. y[^301..^1].Zip(y[^302..^2], Mean)]);
        }).Order().ElementAt(7);

        Assert.InRange(MedianError(Loss.Huber) / MedianError(Loss.Squared), 0, 0.6);
        Assert.InRange(found, 13, 15);
    }

    [Fact]
    public void The_absolute_loss_estimates_the_median()
    {
        double[] x = Draw(4000, 5, (_, random) => random.NextNormal());
        double[] y = Draw(x.Length, 6, (t, random) => Math.Sin(x[t]) - Math.Log(1 - random.NextDouble()));

        FittedModel model = Fit(
            "backfitting", "pspline", Bench.Design(Bench.Frame(1, ("y", y), ("x", x)), 0, "x"), Loss.Absolute);

        Assert.Equal(Math.Log(2), model.Fitted().Select((fitted, t) => fitted - Math.Sin(x[t])).Average(), 0.04);
    }

    [Theory]
    [InlineData("linear")]
    [InlineData("backfitting")]
    public void An_exact_fit_and_a_series_of_mostly_zeros_stay_finite(string fitter)
    {
        double[] x = Draw(100, 7, (_, random) => random.NextNormal());
        double[] Errors(double[] y, Loss loss) =>
            Fit(fitter, "pspline", Bench.Design(Bench.Frame(1, ("y", y), ("x", x)), 0, "x"), loss).Errors();

        Assert.All([Loss.Huber, Loss.Absolute], loss =>
        {
            AssertClose(new double[100], Errors([.. x.Select(value => 1 + 2 * value)], loss), 1e-9);
            double[] spikes = [.. x.Select((_, t) => t % 10 == 0 ? 5.0 : 0)];
            AssertClose(spikes, Errors(spikes, loss), 1e-3);
        });
    }

    [Fact]
    public void A_transformed_response_refuses_a_robust_loss()
    {
        FitContext context = Bench.Context(OddSmoothers.Named("pspline"), loss: Loss.Huber);

        var refusal = Assert.Throws<ModelException>(
            () => new Ace(new() { TransformResponse = true }).Fit(Bench.Design(StackFrame, 0, "a"), context));

        Assert.Contains("Remove `loss` or `transform-response`", refusal.Message, StringComparison.Ordinal);
    }

    private static double Wild(RandomSource random, double size) =>
        0.2 * random.NextNormal() + (random.NextDouble() < 0.05 ? size : 0);
}
