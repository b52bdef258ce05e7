using ModelHost.Diagnostics;

namespace ModelHost.Plugins.Tests.Diagnostics;

public class EveryTestTests
{
    public static TheoryData<string> Names =>
        ["keenan", "ori-f", "aug-f", "tar-f", "cusum", "new-f", "ljung-box", "mcleod-li", "bds", "bispectrum"];

    // With 1,000 series, three standard errors of a share near 5% are 2.1%.
    [Theory]
    [InlineData("keenan")]
    [InlineData("ori-f")]
    [InlineData("aug-f")]
    [InlineData("tar-f")]
    [InlineData("cusum")]
    [InlineData("new-f")]
    public void The_size_on_a_linear_series_is_near_five_percent(string name) => Assert.InRange(
        Trial.Named(name, new IntRange(1, 4)).Rejections(1000, seed => Trial.Linear(200, seed)), 0.02, 0.075);

    [Theory]
    [InlineData("ljung-box")]
    [InlineData("mcleod-li")]
    [InlineData("bds")]
    public void The_size_on_white_noise_is_near_five_percent(string name) =>
        Assert.InRange(Trial.Named(name).Rejections(1000, seed => Trial.Noise(1000, seed)), 0.025, 0.075);

    [Fact]
    public void Both_bispectral_tests_keep_their_size_on_a_persistent_series()
    {
        TestOutcome[] outcomes = [.. Enumerable.Range(1, 500)
            .Select(seed => Trial.Named("bispectrum").On(Bench.Simulate(200, seed, (y, t) => 0.95 * y[t - 1])))];

        Assert.All([0, 1], row => Assert.InRange(outcomes.Count(one => one.Results[row].PValue < 0.05), 5, 45));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Units_and_mean_change_nothing(string name)
    {
        TestResult plain = Trial.Named(name).Row(Trial.LogLynx);
        TestResult scaled = Trial.Named(name).Row([.. Trial.LogLynx.Select(y => 1e6 * y + 1e8)]);

        Assert.Equal(plain.Statistic, scaled.Statistic, 1e-7 * Math.Abs(plain.Statistic));
        Assert.Equal(plain.RobustPValue ?? 0, scaled.RobustPValue ?? 0, 1e-6);
        Assert.NotNull(plain.Hypothesis);
    }

    [Fact]
    public void Awkward_series_give_finite_figures_or_a_message()
    {
        ITest[] tests =
        [
            .. Names.Select(row => Trial.Named(row.Data)),
            new LocalRegression(new()),
            new LocalRegression(new() { Width = 0.2, Delay = 3 }),
            new Bds(new() { Filter = new IntRange(0, 3) }),
        ];
        Func<double, int, double>[] shapes =
        [
            (y, _) => y,
            (y, _) => y > 0 ? 1 : 0,
            (y, t) => t % 3 == 2 ? double.NaN : y,
            (_, t) => t,
            (_, t) => t % 2,
            (_, t) => t == 0 ? 1 : 0,
            (y, t) => t == 1 ? 1e9 : y,
        ];
        IEnumerable<double[]> series =
            from length in new[] { 2, 3, 5, 9, 14, 20, 40, 120 }
            from shape in shapes
            select Trial.Linear(length, length).Select(shape).ToArray();

        int answered = 0;
        foreach (double[] y in series.Where(y => y.Where(double.IsFinite).Distinct().Count() > 1))
        {
            answered += tests.Count(test => Answers(test, y));
        }

        Assert.InRange(answered, 200, int.MaxValue);
    }

    private static bool Answers(ITest test, double[] y)
    {
        try
        {
            TestOutcome outcome = test.On(y);
            Assert.All(outcome.Results, row => Assert.True(double.IsFinite(row.Statistic)));
            Assert.All(outcome.Results, row => Assert.InRange(row.PValue, 0, 1));
            Assert.All(outcome.Results, row => Assert.InRange(row.RobustPValue ?? 0, 0, 1));
            Assert.All(outcome.Findings, finding => Assert.True(double.IsFinite(finding.Value.Value)));
            Assert.All(outcome.Curves, curve => Assert.True(curve.StandardErrors.All(double.IsFinite)));
            return true;
        }
        catch (ModelException)
        {
            return false;
        }
    }
}
