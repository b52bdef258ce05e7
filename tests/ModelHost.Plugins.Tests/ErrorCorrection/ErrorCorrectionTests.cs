using ModelHost.Fitters.ErrorCorrection;

namespace ModelHost.Plugins.Tests.ErrorCorrection;

public class ErrorCorrectionTests
{
    private static readonly Frame Three = Logs("consumption", "investment", "gdp");
    private static readonly Frame Pair = Logs("investment", "consumption");

    // statsmodels: VECM(x, k_ar_diff=2, coint_rank=1, deterministic="co").fit(), and coint_johansen(x, 0, 2).lr1
    [Fact]
    public void The_linear_model_equals_that_of_statsmodels()
    {
        var fitter = new ErrorCorrectionFitter(new());
        FittedModel model = fitter.Fit(Bench.Design(Three, 2), Bench.Context());

        IReadOnlyList<Equation> equations = model.Describe();
        Near([0.3800651, 0.585798], equations[0].Coefficients.Take(2).Select(beta => beta.Estimate));
        Near([0.0994599, 0.1290218], equations[0].Coefficients.Take(2).Select(beta => beta.StandardError.Value));
        Near([0.0066689, 0.3398826, 0.0418247], equations.Select(equation => Estimate(equation, "relation(-1)")));
        Assert.Equal(0.0242931, Estimate(equations[0], "change(investment(-2))"), 1e-6);
        Near([30.6410663, 10.5507909, 2.9578287], equations[0].Tests.Select(test => test.Statistic));
        Near([9.1702862, 7.5144021, 9.5228627], FourthStep(Bench.Reloaded(fitter, model)));
    }

    // The same with coint_rank=2.
    [Fact]
    public void Each_of_two_relations_is_reported_with_its_own_target()
    {
        FittedModel model = Fit(new() { Rank = 2 }, Three, order: 2);

        Coefficient[] betas = [.. model.Describe().Take(2).Select(equation => equation.Coefficients[0])];
        Assert.All(betas, beta => Assert.Equal("beta(gdp)", beta.Term));
        Near([1.0890442, 1.3241052], betas.Select(beta => beta.Estimate));
        Near([0.0108775, 0.0433458], betas.Select(beta => beta.StandardError.Value));
        Near([9.1682726, 7.5045114, 9.5176499], FourthStep(model));
    }

    // The 5% points without a constant, from statsmodels' coint_johansen(x, -1, 2).cvt. With a constant and one trend,
    // the statistic is the square of Dickey and Fuller's, whose 5% point is -2.8615.
    [Theory]
    [InlineData(4.1296, 1, false)]
    [InlineData(12.3212, 2, false)]
    [InlineData(24.2761, 3, false)]
    [InlineData(2.8615 * 2.8615, 1, true)]
    public void Trace_p_values_agree_with_published_critical_values(double trace, int trends, bool constant) =>
        Assert.Equal(0.05, TraceTest.PValue(trace, trends, constant), 0.004);

    // NumPy: a dense regression at every beta of the grid and every threshold, and the statistic by definition.
    [Fact]
    public void Two_regimes_and_their_test_equal_a_dense_computation()
    {
        var options = new ErrorCorrectionOptions { Regimes = 2, Beta = [new Interval(1.22, 1.52)], Replicates = 19 };

        FittedModel model = Fit(options, Pair);

        Equation equation = model.Describe()[0];
        Near([1.248, -3.6206053], [Estimate(equation, "beta(consumption)"), Estimate(equation, "threshold1")]);
        Assert.Equal(22.1814156, equation.Tests.Single(test => test.Test == "sup-lm").Statistic, 1e-6);

        Sample sample = model.Residuals.Sample;
        double[] means = new double[sample.Count];
        Bench.Reloaded(new ErrorCorrectionFitter(options), model).Predictor.Predict(sample, 1, means);
        Near(model.Residuals.Values[1].ToArray(), sample.Response(1).ToArray().Zip(means, (y, mean) => y - mean));
    }

    [Fact]
    public void The_bootstrap_finds_a_threshold_whatever_the_threads()
    {
        Frame data = Gap(300, 1, gap => gap > 0 ? 0.2 * gap - 1 : 0.9 * gap + 0.5);
        var fitter = new ErrorCorrectionFitter(new() { Regimes = 2, Beta = [new Interval(1, 1)], Replicates = 99 });

        Equation[] runs = [.. Enumerable.Range(1, 2).Select(
            threads => fitter.Fit(Bench.Design(data, 1), Bench.Context(threads: threads)).Describe()[0])];

        Assert.Equal(0.01, runs[0].Tests[^1].PValue, 1e-12);
        Assert.Equal(0, Estimate(runs[0], "threshold1"), 0.2);
        Assert.Equal(runs[0].Tests, runs[1].Tests);
    }

    [Fact]
    public void The_bootstrap_test_keeps_its_level()
    {
        var options = new ErrorCorrectionOptions { Regimes = 2, Beta = [new Interval(1, 1)], Replicates = 9 };

        int rejected = Enumerable.Range(0, 300).Count(
            seed => Fit(options, Gap(80, seed, gap => 0.6 * gap)).Describe()[0].Tests[^1].PValue <= 0.2);

        // 60 are expected, with a standard deviation of 7.
        Assert.InRange(rejected, 42, 78);
    }

    [Fact]
    public void Unrelated_random_walks_are_fitted_with_a_warning()
    {
        Equation equation = Fit(new(), Gap(300, 2, gap => gap)).Describe()[0];

        Assert.Equal("not shown", equation.Findings[0].Verdict);
        Assert.Contains("may not be cointegrated", Assert.Single(equation.Messages));
    }

    [Fact]
    public void The_selector_finds_the_order()
    {
        double[] x = Bench.Simulate(500, 1, (x, t) => x[t - 1] + 0.5 * (x[t - 2] - x[t - 3]));
        double[] y = [.. x.Zip(Bench.Simulate(500, 2, (gap, t) => 0.5 * gap[t - 1]), (trend, gap) => trend + gap)];
        Design design = Bench.Design(Bench.Frame(2, ("y", y), ("x", x)), new IntRange(0, 4));

        Assert.Equal(2, new ErrorCorrectionFitter(new()).Fit(design, Bench.Context()).Describe()[0].Order);
    }

    [Fact]
    public void A_target_that_copies_another_is_named()
    {
        double[] x = Pair[0].ToArray();
        Frame data = Bench.Frame(2, ("x", x), ("twice", [.. x.Select(value => 2 * value)]));

        Assert.StartsWith("twice has no noise", Assert.Throws<ModelException>(() => Fit(new(), data)).Message);
    }

    [Fact]
    public void A_relation_that_is_nearly_always_the_same_has_no_threshold()
    {
        double[] x = Pair[0].ToArray();
        Frame data = Bench.Frame(2, ("y", [.. x.Select((value, t) => t % 40 == 7 ? value + 1 : value)]), ("x", x));

        var fault = Assert.Throws<ModelException>(() => Fit(new() { Regimes = 2, Beta = [new Interval(1, 1)] }, data));

        Assert.StartsWith("no threshold of the relation leaves 31 of the 201 rows", fault.Message);
    }

    // x is a random walk, and y is x plus a gap with a given mean.
    private static Frame Gap(int length, long seed, Func<double, double> mean)
    {
        double[] x = Bench.Simulate(length, 2 * seed, (x, t) => x[t - 1]);
        double[] gap = Bench.Simulate(length, 2 * seed + 1, (gap, t) => mean(gap[t - 1]), sd: 0.5);
        return Bench.Frame(2, ("y", [.. x.Zip(gap, (trend, own) => trend + own)]), ("x", x));
    }

    private static Frame Logs(params string[] names) => Bench.Frame(
        names.Length,
        [.. names.Select(name => (name, Array.ConvertAll(Repository.Column("us-macro.csv", name), Math.Log)))]);

    private static FittedModel Fit(ErrorCorrectionOptions options, Frame data, int order = 1) =>
        new ErrorCorrectionFitter(options).Fit(Bench.Design(data, order), Bench.Context());

    private static IEnumerable<double> FourthStep(FittedModel model) =>
        Enumerable.Range(0, 3).Select(target => Bench.Skeleton(model, Three, 4, target)[3]);

    private static double Estimate(Equation equation, string term) =>
        equation.Coefficients.Single(coefficient => coefficient.Term == term).Estimate;

    private static void Near(IEnumerable<double> expected, IEnumerable<double> actual) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= 1e-6);
}
