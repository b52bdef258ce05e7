namespace ModelHost.Diagnostics;

/// <summary>Under linearity the predictive residuals are orthogonal to the regressors (Tsay 1989).</summary>
[Test("tar-f", "Tsay's F test for a threshold: regresses an arranged autoregression's predictive residuals.")]
public sealed class ThresholdF(ArrangedOptions options) : FilteredTest(options)
{
    private protected override TestOutcome Examine(TestInput input) =>
        ArrangedAutoregression.Of(input, options, "tar-f", order => order + 3)
            .Regress("tar-f", arranged => arranged.Model.Lags, new RobustForm(input, options));
}
