namespace ModelHost.Tests.Evaluation;

/// <summary>The truth beyond the fitted values: fresh rows, transforms, scales, time and whole curves.</summary>
public sealed class FreshTruthTests : IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    // With k Gaussian inputs and a constant, least squares has the error (k + 1) / n on its own rows, and
    // (n + 1) (n - 2) / (n (n - k - 2)) - 1 on fresh ones.
    [Fact]
    public void Fresh_rows_show_the_error_that_theory_gives()
    {
        lab.Run("""
            data:
              target: y
              known: [a, b, c]
              simulate:
                length: 12
                replicates: 600
                equations: {a: "normal(0, 1)", b: "normal(0, 1)", c: "normal(0, 1)", y: "a + normal(0, 1)"}
            models: {ols: {fitter: linear, terms: [a, b, c], intervals: plug-in}}
            """);

        AssertMean("mean_error", 4.0 / 12);
        AssertMean("fresh_error", 13.0 * 10 / (12 * 7) - 1);
    }

    [Fact]
    public void A_transform_is_scored_by_the_mean_on_the_scale_of_the_data()
    {
        // The median of the lognormal noise would miss the mean by 0.13, and so have an error of 0.018.
        lab.Run("""
            data: {simulate: {length: 3000, equations: {y: "exp(0.3 * log(y(-1) + 1e-9) + normal(0, 0.5))"}}}
            models:
              logs: {fitter: linear, order: 1, transform: log}
              plain: {fitter: linear, order: 1}
              scaled: {fitter: linear, order: 1, transform: standardize}
              changes: {fitter: linear, terms: ["y(-1)"], transform: diff}
              smoothed: {fitter: exponential-smoothing, transform: log}
            """);

        double Error(string model, string measure) => lab.Numbers("truth", $"model={model}", measure)[0];
        Assert.InRange(Error("logs", "mean_error"), 0, 0.002);
        Assert.InRange(Error("logs", "fresh_error"), 0, 0.002);
        Assert.InRange(Error("scaled", "fresh_error") / Error("plain", "fresh_error"), 0.5, 2);
        Assert.All(["changes", "smoothed"], model => Assert.InRange(Error(model, "fresh_error"), 0.01, 0.5));
    }

    // Each second expression is the conditional standard deviation, worked out by hand.
    [Theory]
    [InlineData("y: 'sqrt(1 + 0.4 * y(-1)^2) * normal(0, 2) / 2'", "sqrt(1 + 0.4 * y(-1)^2)", 1e-12)]
    [InlineData("y: 'if(y(-1) > 0, student(4), uniform(0, 6))'", "if(y(-1) > 0, sqrt(2), sqrt(3))", 1e-4)]
    [InlineData("y: 'poisson(1 + y(-1) / 2) - gamma(2, 0.5) + 9'", "sqrt(1.5 + y(-1) / 2)", 1e-12)]
    [InlineData("a: 'normal(0, 1)', y: 'a + a * trend() / length'", "1 + trend() / 80", 3e-3)]
    public void The_true_scale_is_that_of_the_draws_of_the_row(string equations, string scale, double tolerance)
    {
        lab.Run($$"""
            data: {target: y, simulate: {length: 80, equations: { {{equations}}, scale: '{{scale}}' } } }
            models: {ar: {fitter: linear, order: 1} }
            """);
        lab.SimulateInto("out/series.csv", File.ReadAllText(lab.PathOf("study.yaml")));

        double fitted = Math.Sqrt(lab.Numbers("fitted", "", "residual").Average(residual => residual * residual));
        double expected = lab.Numbers("series", "", "scale").Skip(1).Average(truth => Math.Pow(fitted - truth, 2));
        Assert.Equal(expected, lab.Numbers("truth", "", "scale_error")[0], tolerance);
    }

    [Fact]
    public void The_right_variance_has_a_far_smaller_error_of_scale()
    {
        lab.Run("""
            data: {simulate: {length: 2000, equations: {y: "sqrt(1 + 0.5 * y(-1)^2) * normal(0, 1)"}}}
            models: {ar: {fitter: linear, order: 1, variance: [constant, garch]}}
            """);

        double[] errors = lab.Numbers("truth", "", "scale_error");
        Assert.InRange(errors[1], 0, errors[0] / 10);
    }

    [Fact]
    public void Equations_read_the_row_and_the_length_of_each_scenario()
    {
        lab.SimulateInto("out.csv", "data: {simulate: {length: [2, 4], equations: {y: trend() / length + 0 * y(-3)}}}");

        Assert.Equal(
            [0.5, 1, 0.25, 0.5, 0.75, 1], ResultTable.Read(lab.PathOf(""), "out").Select(row => row.Number("y")));
    }

    // The best line for 1 + x^2 on (0, 1) is 5/6 + x, whose bias is -1/6 at both ends and 1/12 in the middle.
    [Fact]
    public void One_curve_is_given_unshifted_on_the_grid_of_the_study()
    {
        lab.Run("""
            data:
              target: y
              known: x
              simulate:
                length: 400
                replicates: 20
                equations: {x: "uniform(0, 1)", y: "1 + x^2 + normal(0, 0.01)"}
                grid: {from: 0, to: 1, points: 3}
            models: {line: {fitter: linear, terms: [x]}}
            """);

        Assert.Equal([1, 1.25, 2], lab.Numbers("summary-curves", "", "truth_unshifted"));
        Assert.Equal(
            [5.0 / 6, 8.0 / 6, 11.0 / 6],
            lab.Numbers("summary-curves", "", "mean_unshifted"),
            (expected, actual) => Math.Abs(expected - actual) < 0.01);
    }

    private void AssertMean(string measure, double expected)
    {
        ResultRow row = Assert.Single(lab.Table("summary-truth", $"measure={measure}"));
        Assert.Equal(expected, row.Number("mean"), 3 * row.Number("mc_error"));
    }
}
