using System.Runtime.CompilerServices;
using ModelHost.Numerics;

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

        ReadOnlyMemory<double>[] columns = [.. model.Lags, .. Added(model, fit)];
        TestResult result = FTest.Compare(name, fit.Residuals, columns, fit.ResidualSumOfSquares, linear.Rank);
        return new TestOutcome([result with { Order = order }]);
    }

    private protected abstract int AddedCount(int order);

    private protected abstract IEnumerable<ReadOnlyMemory<double>> Added(Autoregression model, Regression fit);

    /// <summary>The products y(-i) y(-j), for i up to j.</summary>
    private protected static IEnumerable<ReadOnlyMemory<double>> SecondOrderTerms(Autoregression model) =>
        model.Lags.SelectMany((first, i) => model.Lags.Skip(i).Select(second => Product(first, second)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private protected static ReadOnlyMemory<double> Product(ReadOnlyMemory<double> first, ReadOnlyMemory<double> second)
    {
        double[] product = first.ToArray();
        ReadOnlySpan<double> factors = second.Span;
        for (int i = 0; i < product.Length; i++)
        {
            product[i] *= factors[i];
        }

        return product;
    }
}

[Test("keenan", "Keenan's test of linearity: adds the squared fitted value to an autoregression.")]
public sealed class Keenan(AutoregressionOptions options) : AddedVariableTest("keenan", options)
{
    private protected override int AddedCount(int order) => 1;

    private protected override IEnumerable<ReadOnlyMemory<double>> Added(Autoregression model, Regression fit)
    {
        // Without the intercept, whose square and cross-term the linear part already spans.
        double[] fitted = new double[model.Count];
        for (int lag = 0; lag < model.Order; lag++)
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

    private protected override IEnumerable<ReadOnlyMemory<double>> Added(Autoregression model, Regression fit) =>
        SecondOrderTerms(model);
}

[Test("aug-f", "The augmented F test of linearity: adds all products of two lags, and each lag's cube.")]
public sealed class AugmentedF(AutoregressionOptions options) : AddedVariableTest("aug-f", options)
{
    private protected override int AddedCount(int order) => order * (order + 3) / 2;

    private protected override IEnumerable<ReadOnlyMemory<double>> Added(Autoregression model, Regression fit) =>
        SecondOrderTerms(model).Concat(model.Lags.Select(lag => Product(lag, Product(lag, lag))));
}
