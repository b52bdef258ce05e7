namespace ModelHost.Reports.Tests;

public sealed class FindingsTests : IDisposable
{
    private readonly MadeUpRun run = new() { Models = ["ar", "additive", "setar"] };

    [Fact]
    public void A_clear_winner_is_named_with_its_gain_and_its_confidence_set()
    {
        run.Rank("mase", 1.0, 0.8, 0.9);
        run.Compare(run.Key("ar"), 1, null, 0.01);
        run.Compare(run.Key("additive"), 0.8, 0.003, 1);
        run.Compare(run.Key("setar"), 0.9, 0.2, 0.1);

        string findings = run.Findings();

        Assert.Contains("additive forecasts best of the 3 models", findings);
        Assert.Contains("That is 20% less than the baseline, ar. Next comes setar, at 0.900.", findings);
        Assert.Contains("lead of additive over ar is unlikely to be chance (Diebold–Mariano p = 0.003)", findings);
        Assert.Contains("keeps additive and setar, and rules out ar.", findings);
    }

    [Fact]
    public void A_narrow_lead_of_the_best_of_several_could_be_chance()
    {
        run.Rank("mase", 1.0, 0.96, 0.99);
        run.Compare(run.Key("ar"), 1, null, 0.4);
        run.Compare(run.Key("additive"), 0.96, 0.04, 1);
        run.Compare(run.Key("setar"), 0.99, 0.6, 0.5);

        Assert.Contains("could be chance (Diebold–Mariano p = 0.040), since it is the best of 2", run.Findings());
    }

    [Fact]
    public void A_winning_baseline_is_set_against_the_runner_up()
    {
        run.Rank("mase", 1.0, 1.2, 1.1);
        run.Compare(run.Key("ar"), 1, null, 1);
        run.Compare(run.Key("additive"), 1.2, 0.04, 0.2);
        run.Compare(run.Key("setar"), 1.1, 0.4, 0.4);

        string findings = run.Findings();

        Assert.Contains("No model beats the baseline, which is ar.", findings);
        Assert.Contains("lead of ar over setar could be chance (Diebold–Mariano p = 0.400)", findings);
        Assert.Contains("rules out no model", findings);
    }

    [Fact]
    public void A_winner_that_loses_on_one_variable_is_not_said_to_lead_there()
    {
        run.Targets = ["y", "z"];
        run.Rank("mase", 1.0, 0.8, 0.9);
        run.Compare(run.Key("additive", "y"), 0.5, 0.001);
        run.Compare(run.Key("additive", "z"), 1.1, 0.001);

        Assert.Contains("For z, the lead of ar over additive is unlikely to be chance", run.Findings());
    }

    [Fact]
    public void An_untested_difference_gives_its_reason()
    {
        run.Rank("mase", 1.0, 0.8, 0.9);
        run.Compare(run.Key("additive", "y"), 0.8, null, message: "only 3 origins");

        Assert.Contains("could not be tested (only 3 origins).", run.Findings());
    }

    [Fact]
    public void Equal_models_tie_and_a_fit_makes_no_claim_about_forecasts()
    {
        run.Rank("bic", -10, -25, -25);

        string findings = run.Findings();

        Assert.Contains("additive and setar tie for the best fit, with a BIC of −25.00", findings);
        Assert.Contains("There is no backtest", findings);
    }

    [Theory]
    [InlineData("found", "y is nonlinear in its own past: linearity is rejected at 5% by 1 of 3 tests", true)]
    [InlineData("weak", "The evidence that y is nonlinear in its own past is weak", true)]
    [InlineData("not found", "There is no evidence that y is nonlinear", false)]
    public void The_verdict_is_that_of_the_diagnostics(string verdict, string sentence, bool namesDelay)
    {
        run.Test(run.Key(""), "mine", "linearity", 1.0, 0.5, delay: 1);
        run.Test(run.Key(""), "mine", "linearity", 3.0, 0.001, delay: 2);
        run.Test(run.Key(""), "mine", "linearity", 1.5, 0.2, delay: 3);
        run.Add(DiagnosticRow.Of(run.Key(""), new Finding("nonlinearity", verdict, null, "")));
        run.Add(DiagnosticRow.Of(run.Key(""), new Finding("strike", "found", 7, "There is a strike.")));
        run.Add(DiagnosticRow.Of(run.Key(""), new Finding("wild value", "1984", 9e4, "It is replaced by 460.")));
        run.Add(DiagnosticRow.Of(run.Key(""), new Finding("season", "found", 7, "there is a season")));

        string findings = run.Findings();

        Assert.Contains(sentence, findings);
        Assert.Contains("The tests find, and allow for, strike and a season of 7 rows.", findings);
        Assert.Contains("y has a wild value, 90,000 at 1984, which the models that clean it replace.", findings);
        Assert.Equal(namesDelay, findings.Contains("strongest of the 3 delays", StringComparison.Ordinal));
    }

    [Fact]
    public void The_strongest_delay_is_that_of_the_p_value_beside_it()
    {
        foreach ((int delay, double plain, double robust) in new[] { (1, 1e-9, 0.04), (5, 0.3, 0.3), (10, 1e-3, 0.01) })
        {
            run.Add(new TestRow
            {
                Key = run.Key(""),
                Test = "mine",
                Hypothesis = "linearity",
                Delay = delay,
                Statistic = 1,
                PValue = plain,
                PRobust = robust,
                Subject = TestSubjectKind.Data,
            });
        }

        run.Add(DiagnosticRow.Of(run.Key(""), new Finding("nonlinearity", "found", null, "")));

        Assert.Contains(
            "most strongly by mine at delay 10 (p = 0.010). That is the strongest of the 3 delays tried, though "
            + "the plain forms favour delay 1.",
            run.Findings());
    }

    [Fact]
    public void A_curve_that_only_the_plain_test_confirms_is_not_described()
    {
        Fit("additive");
        RowKey key = run.Key("additive");
        run.Add(
            new TermRow { Key = key, Term = "y(-2)", Form = TermForm.Smooth, Df = 3, PLinear = 0, PLinearRobust = 1 });
        for (int x = 0; x <= 10; x++)
        {
            run.Curve(key, CurveKind.Term, "y(-2)", x, x * x);
        }

        Assert.Contains("the test of linearity confirms none", run.Findings());
    }

    [Fact]
    public void Autocorrelation_is_not_taken_for_nonlinearity()
    {
        run.Test(run.Key(""), "portmanteau", "white noise", 200.0, 1e-20);

        string findings = run.Findings();

        Assert.Contains("white noise is rejected by portmanteau (p < 0.001)", findings);
        Assert.DoesNotContain("nonlinear", findings);
    }

    [Fact]
    public void The_winner_is_checked_for_coverage_and_by_its_own_tests()
    {
        run.Rank("mase", 1.0, 0.8, 0.9);
        run.Score(run.Key("additive"), 1, mae: null, coverage95: 0.9);
        run.Score(run.Key("additive"), 2, mae: null, coverage95: 0.8);
        run.Test(run.Key("additive"), "additivity", "additivity", 1.0, 0.3);
        run.Test(run.Key("ar"), "portmanteau", "white noise", 50.0, 0.001);

        string findings = run.Findings();

        Assert.Contains("the 95% intervals of additive held 85% of the outcomes", findings);
        Assert.Contains("additivity is not rejected (p = 0.300).", findings);
        Assert.DoesNotContain("white noise", findings);
    }

    [Fact]
    public void The_shape_comes_from_the_best_model_that_has_one()
    {
        run.Rank("bic", 1, 2, 3);
        Fit("ar");
        Fit("additive");
        RowKey key = run.Key("additive");
        run.Add(new TermRow { Key = key, Term = "y(-2)", Form = TermForm.Smooth, Df = 3, PLinear = 0.002 });
        for (int x = 0; x <= 10; x++)
        {
            run.Curve(key, CurveKind.Term, "y(-2)", x, -(x - 4) * (x - 4));
        }

        Assert.Contains("In additive (rank 2), the effect of y(-2) rises to a peak near 4.0", run.Findings());
    }

    [Fact]
    public void A_threshold_is_named_with_the_coefficients_that_clearly_change_at_it()
    {
        Fit("setar");
        run.Add(new CoefficientRow { Key = run.Key("setar"), Regime = 1, Term = "y(-1)", Estimate = 0.5 });
        run.Add(new CoefficientRow { Key = run.Key("setar"), Regime = 2, Term = "y(-1)", Estimate = -0.5 });
        run.Add(new CoefficientRow { Key = run.Key("setar"), Term = "threshold1", Estimate = 1.5 });
        foreach ((string term, double error) in new[] { ("(intercept)", 0.3), ("y(-1)", 0.1) })
        {
            foreach ((double x, double estimate) in new[] { (0, 0.5), (1.5, 0.5), (1.5, -0.5), (3, -0.5) })
            {
                run.Curve(run.Key("setar"), CurveKind.Coefficient, term, x, estimate, error);
            }
        }

        Assert.Contains(
            "2 regimes where y(-2) passes 1.500; as y(-2) grows, the coefficient of y(-1) falls from 0.50 to −0.50.",
            run.Findings());
    }

    [Fact]
    public void Equal_errors_are_grouped_over_models_and_series()
    {
        run.SeriesCount = 50;
        for (int series = 1; series <= 20; series++)
        {
            run.Series = $"s{series}";
            Fit("ar", series == 7 ? FitStatus.Unconverged : FitStatus.Ok);
            Fit("additive", FitStatus.Failed, $"only {series} rows");
            Fit("setar", FitStatus.Failed, $"only {series} rows");
        }

        string findings = run.Findings();

        Assert.Contains("additive and setar failed in 20 of 50 series, for example: only 1 rows.", findings);
        Assert.Contains("ar did not converge in series s7.", findings);
    }

    [Fact]
    public void Many_series_are_counted_and_not_judged_by_the_first()
    {
        run.SeriesCount = 4;
        run.Rank("mase", 1.0, 0.8, 0.9);
        run.Add(new TestSummaryRow
        {
            Key = run.Key(""),
            Test = "mine",
            Hypothesis = "linearity",
            Count = 4,
            Rejected05 = 0.75,
        });
        Share("y(-1)", kept: 0.25, nonlinear: 1);
        Share("y(-2)", kept: 1, nonlinear: 0.75);
        foreach ((double ratio, double p) in new[] { (1.2, 0.01), (0.7, 0.01), (0.7, 0.02), (0.9, 0.3) })
        {
            run.Series += "s";
            run.Compare(run.Key("additive"), ratio, p, ratio < 1 ? 1 : 0.01);
        }

        run.Add(new ComparisonSummaryRow
        {
            Key = new RowKey("", "additive", "y"),
            Measure = "mase",
            Baseline = "ar",
            Count = 4,
            Wins = 3,
            Losses = 1,
            PValue = 0.375,
        });

        string findings = run.Findings();

        Assert.Contains("additive has a lower MASE than ar in 3 of 4 series, and a higher one in 1.", findings);
        Assert.Contains("The difference could be chance (Wilcoxon p", findings);
        Assert.Contains("linearity in 75% of the series", findings);
        Assert.Contains("keeps y(-2) (100%), and rejects linearity for y(-2) (75%)", findings);
    }

    public void Dispose() => run.Dispose();

    private void Fit(string model, FitStatus status = FitStatus.Ok, string message = "") =>
        run.Add(new ModelRow { Key = run.Key(model), Status = status, Message = message });

    private void Share(string term, double kept, double nonlinear) => run.Add(new TermSummaryRow
    {
        Key = run.Key("additive"),
        Term = term,
        Count = 4,
        Kept = kept,
        Smooth = kept,
        Nonlinear = nonlinear,
    });
}
