using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using ModelHost.Numerics;

namespace ModelHost.Diagnostics;

public sealed record PortmanteauOptions : TestOptions
{
    [Description("How many autocorrelations to test. Default: enough for 10 degrees of freedom.")]
    [Range(1, 10_000)]
    public int? Order { get; init; }
}

[Test("ljung-box", "The Ljung-Box test of no autocorrelation.")]
public sealed class LjungBox(PortmanteauOptions options) : FilteredTest(options)
{
    private protected override TestOutcome Examine(TestInput input)
    {
        var autocorrelations = new Autocorrelations(input.Data.Standardized()[0].Span);
        TestResult result = Portmanteau.Test("ljung-box", autocorrelations, options.Order, input.FittedLags);
        return new TestOutcome([result with { Hypothesis = "white noise" }]);
    }
}

[Test("mcleod-li", "The McLeod-Li test of no autocorrelation in the squares, as from a changing variance.")]
public sealed class McLeodLi(PortmanteauOptions options) : FilteredTest(options)
{
    private protected override bool AssumesNoAutocorrelation => true;

    private protected override TestOutcome Examine(TestInput input)
    {
        var squares = new Autocorrelations(Array.ConvertAll(input.Data.Standardized()[0].ToArray(), y => y * y));
        if (squares.SumOfSquares < 1e-20 * squares.Count)
        {
            throw new ModelException("all values are equally far from their mean, so the squares are constant");
        }

        // Fitting the mean costs the squares no degrees of freedom (McLeod and Li 1983).
        TestResult result = Portmanteau.Test("mcleod-li", squares, options.Order, fittedLags: 0);
        return new TestOutcome([result with { Hypothesis = "constant variance" }]);
    }
}

internal static class Portmanteau
{
    public static TestResult Test(string name, Autocorrelations autocorrelations, int? order, int fittedLags)
    {
        int count = autocorrelations.Count;
        int lags = order ?? fittedLags + Math.Clamp(count / 5, 1, 10);
        if (lags <= fittedLags)
        {
            throw new ModelException(FormattableString.Invariant(
                $"{fittedLags} fitted lags leave {lags} autocorrelations no freedom. Set `order` above {fittedLags}"));
        }

        if (count < lags + 2)
        {
            throw new ModelException(FormattableString.Invariant(
                $"{name} of order {lags} needs {lags + 2} values, and the series has {count}. Lower the order"));
        }

        // A lag at which every pair has a hole, such as lag 1 of a series seen every other day, tests nothing.
        int df = Enumerable.Range(1, lags).Count(lag => autocorrelations.Pairs(lag) > 0) - fittedLags;
        if (df <= 0)
        {
            throw new ModelException(FormattableString.Invariant(
                $"holes leave too few pairs of values within {lags} rows of each other. Raise the order"));
        }

        double statistic = autocorrelations.LjungBox(lags);
        return new TestResult(name, statistic, Tails.ChiSquared(statistic, df)) { Order = lags, Df1 = df };
    }
}
