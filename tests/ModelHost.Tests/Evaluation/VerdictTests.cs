using ModelHost.Evaluation;
using TestResult = ModelHost.Abstractions.TestResult;

namespace ModelHost.Tests.Evaluation;

public sealed class VerdictTests : IDisposable
{
    private readonly Lab lab = new();

    [Theory]
    [InlineData(0.5, 0.02, "found")]
    [InlineData(0.5, 0.03, "weak")]
    [InlineData(1e-9, 0.06, "not found")]
    [InlineData(1e-9, null, "weak")]
    public void The_verdict_rests_on_the_robust_tests_and_allows_for_their_number(
        double plain, double? robust, string verdict)
    {
        TestResult[] results =
        [
            new("mine", 1, plain) { Hypothesis = TestResult.Linearity, RobustPValue = robust },
            new("other", 1, 0.5) { Hypothesis = TestResult.Linearity, RobustPValue = 0.5 },
            new("portmanteau", 1, 1e-9) { Hypothesis = "white noise", RobustPValue = 1e-9 },
        ];

        Assert.Equal(verdict, NonlinearityVerdict.Of(results, []).Verdict);
        Assert.Null(NonlinearityVerdict.Of(results[2..], []));
    }

    [Fact]
    public void Tests_that_agree_in_every_draw_count_as_one()
    {
        // The data are fourth among 100, and each shift puts three other draws before them.
        static TestResult Test(int shift) => new("test", 1, 0.5)
        {
            RobustPValue = 0.04,
            BootstrapStatistics = [95.5, .. Enumerable.Range(0, 99).Select(draw => (double)((draw + shift) % 99))],
        };

        Assert.Equal(0.04, JointPValue.Of([Test(0), Test(0), Test(0)]), 1e-12);
        Assert.Equal(0.10, JointPValue.Of([Test(0), Test(30), Test(60)]), 1e-12);
    }

    [Fact]
    public void Monthly_means_and_a_wild_value_are_named_and_not_called_nonlinear()
    {
        IEnumerable<string> rows = Lab.Arx(240).Y.Select((y, t) => FormattableString.Invariant(
            $"{2000 + t / 12}-{t % 12 + 1:00},{y + 6 * Math.Exp(Math.Sin(Math.PI * t / 6)) + (t == 100 ? 15 : 0)}\n"));
        lab.Write("data.csv", "month,y\n" + string.Concat(rows));

        lab.Run("""
            data: {file: data.csv, target: y}
            tests: [{use: [aug-f, tar-f], order: 2}]
            models: {additive: {fitter: backfitting, order: 2}}
            """);

        ResultRow verdict = lab.Table("diagnostics", "check=nonlinearity").Single();
        Assert.True(verdict.Number("value") > 0.05, verdict["detail"]);
        Assert.Contains("a season of 12 rows; there is an outlier at time 2008-05", verdict["detail"]);
        Assert.True(lab.Numbers("tests", "test=aug-f", "p_value")[0] < 0.001);
        Assert.True(lab.Numbers("terms", "", "p_linear").Min() < 0.001);
        Assert.True(lab.Numbers("terms", "", "p_linear_robust").Min() > 0.025);
    }

    [Fact]
    public void Coefficients_have_intervals_and_a_threshold_has_its_own_units()
    {
        lab.Data(Repository.Column("lynx.csv", "lynx"));

        lab.Run("""
            data: {file: data.csv, target: y, transform: log10}
            models:
              ar: {fitter: linear, order: 2}
              setar: {fitter: threshold, order: 2}
              changes: {fitter: threshold, order: 2, transform: [log10, diff]}
            """);

        // R: x <- log10(lynx); m <- lm(x[3:114] ~ x[2:113] + x[1:112]); sqrt(sandwich::vcovHC(m)[2, 2])
        // With w the slope's row of solve(crossprod(X), t(X)), Student has sum(w^2)^2 / sum(w^4) degrees of freedom.
        ResultRow slope = lab.Table("coefficients", "model=ar;term=y(-1)").Single();
        Assert.Equal(0.0760083, slope.Number("std_error_robust"), 1e-6);
        Assert.Equal(1.230413, slope.Number("lo95"), 1e-5);
        Assert.Equal(1.538063, slope.Number("hi95"), 1e-5);

        ResultRow threshold = lab.Table("coefficients", "model=setar;term=threshold1").Single();
        Assert.Equal("y(-2)", threshold["threshold_of"]);
        Assert.Equal(2042, threshold.Number("original"), 1e-6);
        Assert.InRange(threshold.Number("estimate"), threshold.Number("lo95"), threshold.Number("hi95"));
        Assert.Equal(Math.Pow(10, threshold.Number("lo95")), threshold.Number("original_lo95"), 1e-6);
        Assert.Equal("", lab.Table("coefficients", "model=changes;term=threshold1").Single()["original"]);
    }

    // R: AIC(arima(log10(lynx), c(2, 0, 1), method = "ML")) - 114 * (1 + log(2 * pi)) - 2
    [Fact]
    public void The_criteria_of_arima_are_those_of_its_likelihood()
    {
        lab.Data(Repository.Column("lynx.csv", "lynx"));

        lab.Run("""
            data: {file: data.csv, target: y, transform: log10}
            models: {arma: {fitter: {use: arima, ar: 2, ma: 1, differences: 0}}}
            """);

        Assert.Equal(-331.12985, lab.Numbers("models", "", "aic")[0], 0.01);
    }

    public void Dispose() => lab.Dispose();
}
