namespace ModelHost.Tests.Execution;

/// <summary>The tables by which data and fits are checked by eye.</summary>
public sealed class FitCheckTests : IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    // R: acf, pacf and ccf of y <- log(flow_jok), and of r <- resid(lm(y[-1] ~ y[-1096])); range(scale(r)); ppoints.
    [Fact]
    public void Correlations_and_quantiles_equal_those_of_R()
    {
        lab.Run($$"""
            version: 1
            data: {file: '{{Data("ice-river")}}', target: flow_jok, known: [prec, temp], transform: log}
            models:
              ar: {fitter: linear, order: 1}
            """);

        double[] own = lab.Numbers("correlations", "model=;input=", "correlation");
        double[] partials = lab.Numbers("correlations", "model=;input=", "partial");
        double[] cross = lab.Numbers("correlations", "model=;input=temp", "correlation");
        Near([0.9651803141, 0.9115549444, 0.5977996752], [own[0], own[1], own[23]], 1e-9);
        Near([-0.2925468863, 0.0270604384], [partials[1], partials[23]], 1e-9);
        Near([0.6797970564, 0.6809357819], [cross[0], cross[3]], 1e-9);
        Near([0.2840946697], lab.Numbers("correlations", "subject=residuals;input=;lag=1", "correlation"), 1e-9);

        // The input's mean and spread are from all its rows here, and from the fitted rows in R.
        Near([0.3545764573], lab.Numbers("correlations", "subject=residuals;input=prec;lag=0", "correlation"), 1e-3);

        double[] residuals = lab.Numbers("quantiles", "", "residual"), normal = lab.Numbers("quantiles", "", "normal");
        Near([-5.6521330681, 9.8004558941, -3.3159743790], [residuals[0], residuals[^1], normal[0]], 1e-8);
    }

    [Fact]
    public void Generated_series_have_the_autocorrelations_of_the_model_and_not_of_the_data()
    {
        lab.Run("""
            version: 1
            data:
              target: y
              simulate:
                length: 1500
                equations: {y: "1.2 * y(-1) - 0.6 * y(-2) + normal(0, 1)"}
            models:
              short: {fitter: linear, order: 1}
            """);

        double slope = lab.Numbers("coefficients", "term=y(-1)", "estimate")[0];
        ResultRow[] generated = lab.Table("correlations", "subject=generated");
        double[] means = [generated[0].Number("correlation"), generated[3].Number("correlation")];
        Near([slope, Math.Pow(slope, 4)], means, 0.03);
        double data = lab.Numbers("correlations", "model=short;subject=data;lag=4", "correlation")[0];
        Assert.True(data < generated[3].Number("lo95"));
    }

    [Fact]
    public void A_constant_input_and_exact_residuals_have_no_correlations()
    {
        lab.Data([.. Enumerable.Range(0, 40).Select(t => t == 20 ? double.NaN : t)], new double[40]);

        lab.Run("""
            version: 1
            data: {file: data.csv, target: y, known: x}
            models:
              line: {fitter: linear, order: 1, transform: diff}
            """);

        Assert.Equal("ok", lab.Table("models")[0]["status"]);
        Assert.All(lab.Table("correlations"), row => Assert.Equal(("", ""), (row["model"], row["input"])));
    }

    // Tsay (1991), Table 9: the regimes have 661.3 and 695.8.
    [Fact]
    public void The_AIC_over_regimes_is_that_of_Tsay()
    {
        Lab.Host.Read(Repository.PathOf("examples/sunspots-cubic.yaml"), ["omit=report"])
            .Run(new RunOptions { Folder = lab.Out });

        Near([1357.0], lab.Numbers("models", "", "aic_regimes"), 0.05);
    }

    [Fact]
    public void Each_best_subset_has_the_curves_of_its_terms()
    {
        lab.Run($$"""
            version: 1
            data: {file: '{{Data("lynx")}}', target: lynx, transform: log10}
            models:
              subset: {fitter: best-subset, order: 3}
            """);

        ResultRow[] subsets = lab.Table("subsets", "search=subset");
        Assert.All(subsets, subset => Assert.Equal(
            subset["terms"].Split("; "),
            lab.Table("subset-curves", $"size={subset["size"]}").Select(row => row["term"]).Distinct()));
        string chosen = subsets.Single(subset => subset["chosen"] == "true")["size"];
        Near(lab.Numbers("curves", "", "estimate"), lab.Numbers("subset-curves", $"size={chosen}", "estimate"), 0.01);
    }

    [Fact]
    public void Smoothed_probabilities_reach_a_table_and_the_report()
    {
        Lab.Host.Read(Repository.PathOf("examples/growth-regimes.yaml"), ["backtest.last=4"])
            .Run(new RunOptions { Folder = lab.Out });

        // statsmodels' MarkovRegression gives 0.90754 for the calm regime.
        Near([0.09246, 0.90754], lab.Numbers("trajectories", "time=1989-Q3", "value"), 3e-4);
        string report = File.ReadAllText(Path.Combine(lab.Out, "report.html"));
        Assert.All(
            ["probability of regime 2", "Normal probability plot", "Partial autocorrelations", "Bias by horizon"],
            title => Assert.Contains(title, report));
    }

    private static string Data(string name) => Repository.PathOf($"examples/data/{name}.csv");

    private static void Near(double[] expected, double[] actual, double tolerance) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= tolerance);
}
