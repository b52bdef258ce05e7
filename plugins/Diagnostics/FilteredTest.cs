using ModelHost.Numerics;

namespace ModelHost.Diagnostics;

/// <summary>A test that examines a series or, given a <c>filter</c>, the residuals of its autoregression.</summary>
public abstract class FilteredTest(TestOptions options) : ITest
{
    /// <summary>Whether linear dependence alone makes the test reject, so that the reader needs a warning.</summary>
    private protected virtual bool AssumesNoAutocorrelation => false;

    public TestOutcome Run(TestInput input)
    {
        if (options.Filter is not IntRange orders)
        {
            TestOutcome outcome = Examine(input);
            return AssumesNoAutocorrelation && Autocorrelations.AreEvident(input.Data[0].Span)
                ? Annotated(outcome, "the series is autocorrelated, which alone makes this test reject; set `filter`")
                : outcome;
        }

        int order = Autoregression.ChooseOrder(input.Data, orders);
        var residuals = new TestInput
        {
            Data = Residuals(input.Data, order),
            FittedLags = input.FittedLags + order,
            Seasons = input.Seasons,
            Random = input.Random,
            CommonRandom = input.CommonRandom,
            Workers = input.Workers,
        };
        return Annotated(Examine(residuals), FormattableString.Invariant($"after an AR({order}) filter"));
    }

    private protected abstract TestOutcome Examine(TestInput input);

    // The residuals keep their times and the data's units, and are missing wherever a lag is.
    private static Frame Residuals(Frame data, int order)
    {
        var model = new Autoregression(data, order);
        model.Require(order + 3, FormattableString.Invariant($"an AR({order}) filter"));
        double[] residuals = model.Fit().Residuals;
        double scale = Vectors.StandardDeviation(Sample.Complete(data, []).Response(0).Span);
        return data.WithValues(model.InTime([.. residuals.Select(residual => residual * scale)], double.NaN));
    }

    private static TestOutcome Annotated(TestOutcome outcome, string note) => outcome with
    {
        Results = [.. outcome.Results.Select(row => row with
        {
            Message = row.Message is null ? note : $"{note}; {row.Message}",
        })],
    };
}
