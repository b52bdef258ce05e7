using ModelHost.Numerics;
using static ModelHost.Diagnostics.NonlinearTerms;

namespace ModelHost.Diagnostics;

/// <summary>An F test of whether nonlinear functions of the lags improve a linear autoregression.</summary>
public abstract class AddedVariableTest(string name, AutoregressionOptions options) : FilteredTest(options)
{
    private readonly IntRange? orders = options.Order;

    private protected override TestOutcome Examine(TestInput input)
    {
        int order = Autoregression.ChooseOrder(input, orders);
        var model = new Autoregression(input.Data, order);
        model.Require(order + AddedCount(order) + 3, FormattableString.Invariant($"{name} of order {order}"));
        FTest.RequireRoom(model.Count, AddedCount(order));

        var linear = new LeastSquares(model.Count, model.Lags, intercept: true);
        Regression fit = linear.Fit(model.Response);
        model.RequireNoise(fit.ResidualSumOfSquares);

        ReadOnlyMemory<double>[] columns = [.. model.Lags, .. Added(model, order)];
        TestResult result = FTest.Compare(name, fit.Residuals, columns, fit.ResidualSumOfSquares, linear.Rank);
        return AdjustedSeries.Of(input)
            .Complete(result with { Order = order }, adjusted => Added(adjusted, order));
    }

    private protected abstract int AddedCount(int order);

    /// <summary>The terms, formed from the first <paramref name="order"/> of a model's lags.</summary>
    private protected abstract IEnumerable<ReadOnlyMemory<double>> Added(Autoregression model, int order);

    /// <summary>The products y(-i) y(-j), for i up to j.</summary>
    private protected static IEnumerable<ReadOnlyMemory<double>> SecondOrderTerms(Autoregression model, int order) =>
        model.Lags.Take(order)
            .SelectMany((first, i) => model.Lags.Take(i..order).Select(second => Product(first, second)));
}

[Test("keenan", "Keenan's test of linearity: adds the squared fitted value to an autoregression.")]
public sealed class Keenan(AutoregressionOptions options) : AddedVariableTest("keenan", options)
{
    private protected override int AddedCount(int order) => 1;

    private protected override IEnumerable<ReadOnlyMemory<double>> Added(Autoregression model, int order)
    {
        Regression fit = new LeastSquares(model.Count, [.. model.Lags.Take(order)], true).Fit(model.Response);

        // Without the intercept, whose square and cross-term the linear part already spans.
        double[] fitted = new double[model.Count];
        for (int lag = 0; lag < order; lag++)
        {
            Vectors.AddScaled(fitted, fit.Slopes[lag], model.Lags[lag].Span);
        }

        return [Product(fitted, fitted)];
    }
}

[Test("ori-f", "Tsay's original F test of linearity: adds all products of two lags to an autoregression.")]
public sealed class OriginalF(AutoregressionOptions options) : AddedVariableTest("ori-f", options)
{
    private protected override int AddedCount(int order) => order * (order + 1) / 2;

    private protected override IEnumerable<ReadOnlyMemory<double>> Added(Autoregression model, int order) =>
        SecondOrderTerms(model, order);
}

[Test("aug-f", "The augmented F test of linearity: adds all products of two lags, and each lag's cube.")]
public sealed class AugmentedF(AutoregressionOptions options) : AddedVariableTest("aug-f", options)
{
    private protected override int AddedCount(int order) => order * (order + 3) / 2;

    private protected override IEnumerable<ReadOnlyMemory<double>> Added(Autoregression model, int order) =>
        SecondOrderTerms(model, order).Concat(model.Lags.Take(order).Select(lag => Product(lag, Product(lag, lag))));
}
