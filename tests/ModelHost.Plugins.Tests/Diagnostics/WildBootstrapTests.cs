using MathNet.Numerics.LinearAlgebra;
using ModelHost.Diagnostics;
using ModelHost.Numerics;

namespace ModelHost.Plugins.Tests.Diagnostics;

public class WildBootstrapTests
{
    [Fact]
    public void Each_draw_has_the_F_statistic_of_a_dense_refit()
    {
        double[] y = Processes.Draw("threshold", 61, 1), x = y[..^1], square = [.. x.Select(v => v * v)];
        var signs = new RandomSigns(61, 5, new RandomSource(1));
        var rows = new Sample(Bench.Frame(y), [.. Enumerable.Range(1, 60)]);
        Matrix<double> linear = Matrix<double>.Build.DenseOfColumnArrays([.. x.Select(_ => 1.0)], x);
        Matrix<double> full = linear.InsertColumn(2, Vector<double>.Build.Dense(square));
        static Vector<double> Left(Matrix<double> design, Vector<double> v) => v - design * design.QR().Solve(v);
        double F(Vector<double> v) => 57 * (Math.Pow(Left(linear, v).L2Norm() / Left(full, v).L2Norm(), 2) - 1);
        Vector<double> residuals = Left(linear, Vector<double>.Build.Dense(y[1..]));
        Vector<double> errors = residuals / (1 - (linear * linear.PseudoInverse()).Diagonal()).PointwiseSqrt();

        double[] statistics = new WildBootstrap(rows, y.AsSpan(1), [x], signs)
            .FStatistics([square]);

        Assert.Equal(F(residuals), statistics[0], 1e-9);
        Assert.All(Enumerable.Range(0, 5), draw =>
            Assert.Equal(F(errors.MapIndexed((i, error) => error * signs[draw, i + 1])), statistics[draw + 1], 1e-9));
    }

    // With no lag, outlier or break to add, the robust form is the published statistic with another p-value.
    [Theory]
    [InlineData("ori-f")]
    [InlineData("cusum")]
    public void The_bootstrap_is_of_the_tests_own_statistic(string test)
    {
        TestResult result = Trial.Named(test, 13).Row(Processes.Draw("gaussian", 400, 1));

        Assert.Equal(200, result.BootstrapStatistics.Count);
        Assert.Equal(result.Statistic, result.BootstrapStatistics[0], 1e-8);
    }

    [Fact]
    public void A_robust_threshold_test_sees_a_rare_regime() => Assert.InRange(
        Enumerable.Range(1, 50).Count(seed => Trial.Named("tar-f", 1)
            .Row(Bench.Simulate(300, seed, (y, t) => (y[t - 1] < 2 ? 0.7 : -0.5) * y[t - 1])).RobustPValue < 0.05),
        40,
        50);

    [Theory]
    [InlineData(0.8, false)]
    [InlineData(0, true)]
    public void Only_an_outlier_that_the_series_does_not_follow_is_a_wrong_value(double decay, bool isMisrecorded)
    {
        double[] y = Bench.Simulate(200, 1, (past, t) => 0.8 * past[t - 1]);
        var model = new Autoregression(
            Bench.Frame([.. y.Select((value, t) => t < 90 ? value : value + 100 * Math.Pow(decay, t - 90))]), 1);

        Outlier outlier = Outlier.Largest(model);

        Assert.Equal((90, isMisrecorded), (outlier.Row, outlier.IsMisrecorded(model)));
    }

    [Fact]
    public void A_shift_of_level_is_named_and_is_not_nonlinearity()
    {
        TestOutcome[] outcomes =
        [
            .. Enumerable.Range(1, 100).Select(seed => Trial.Named("aug-f", 2)
                .On([.. Trial.Linear(500, seed).Select((y, t) => t < 100 ? y : y + 4)])),
        ];

        Assert.InRange(outcomes.Count(outcome => outcome.Results[0].PValue < 0.05), 50, 100);
        Assert.InRange(outcomes.Count(outcome => outcome.Results[0].RobustPValue < 0.05), 0, 11);
        Assert.InRange(
            outcomes.Count(outcome => outcome.Findings.Single(finding => finding.Check == "break").Detail
                .EndsWith("time 101", StringComparison.Ordinal)),
            60,
            100);
    }

    // The 5% and 1% points of the greatest squared, standardised Brownian bridge, simulated in R on 20,000 steps.
    [Theory]
    [InlineData(9.9, 0.05)]
    [InlineData(13.3, 0.01)]
    public void The_law_of_a_break_is_near_its_simulated_one(double statistic, double level) =>
        Assert.Equal(level, LevelShift.Tail(statistic), 0.3 * level);

    [Fact]
    public void Neighbours_share_signs_in_a_long_series_and_the_level_holds() => Assert.InRange(
        Enumerable.Range(1, 100)
            .Count(seed => Trial.Named("ori-f", 2).Row(Processes.Draw("garch", 3000, seed)).RobustPValue < 0.05),
        1,
        11);

    // R: tseries::terasvirta.test(log10(lynx), lag)
    [Theory]
    [InlineData(1, 0.7996440457, 2, 0.6704393583)]
    [InlineData(2, 32.75472807, 7, 2.941188405e-5)]
    [InlineData(3, 52.50647267, 16, 9.071839091e-6)]
    public void Terasvirta_equals_tseries(int order, double statistic, int df, double pValue)
    {
        TestResult result = new Terasvirta(new() { Order = order }).Row(Trial.LogLynx);

        Assert.Equal(statistic, result.Statistic, 1e-7);
        Assert.Equal(df, result.Df1);
        Assert.Equal(pValue, result.PValue, 1e-6 * pValue);
    }
}
