using ModelHost.Numerics;
using static ModelHost.Diagnostics.NonlinearTerms;

namespace ModelHost.Diagnostics;

/// <summary>An F test of whether nonlinear functions of the lags improve a linear autoregression.</summary>
public abstract class AddedVariableTest(string name, AutoregressionOptions options) : FilteredTest(options)
{
    private readonly AutoregressionOptions settings = options;

    private protected override TestOutcome Examine(TestInput input)
    {
        int order = ChooseOrder(input, settings.Order);
        var model = new Autoregression(input.Data, order);
        model.Require(order + AddedCount(order) + 3, FormattableString.Invariant($"{name} of order {order}"));
        FTest.RequireRoom(model.Count, AddedCount(order));

        var linear = new LeastSquares(model.Count, model.Lags, intercept: true);
        Regression fit = linear.Fit(model.Response);
        model.RequireNoise(fit.ResidualSumOfSquares);

        ReadOnlyMemory<double>[] columns = [.. model.Lags, .. Added(model)];
        TestResult result = FTest.Compare(name, fit.Residuals, columns, fit.ResidualSumOfSquares, linear.Rank);
        return new RobustForm(input, settings).Complete(
            AsPublished(result with { Order = order }, model),
            (adjusted, bootstrap) => bootstrap.FStatistics(Added(adjusted)));
    }

    private protected abstract int AddedCount(int order);

    private protected abstract IEnumerable<ReadOnlyMemory<double>> Added(Autoregression model);

    private protected virtual int ChooseOrder(TestInput input, IntRange? given) =>
        Autoregression.ChooseOrder(input, given);

    /// <summary>The result, for a test that is not usually stated as an F test.</summary>
    private protected virtual TestResult AsPublished(TestResult result, Autoregression model) => result;

    /// <summary>The products y(-i) y(-j), for i up to j.</summary>
    private protected static IEnumerable<ReadOnlyMemory<double>> SecondOrderTerms(
        IEnumerable<ReadOnlyMemory<double>> lags) =>
        lags.SelectMany((first, i) => lags.Skip(i).Select(second => Product(first, second)));
}

[Test("keenan", "Keenan's test of linearity: adds the squared fitted value to an autoregression.")]
public sealed class Keenan(AutoregressionOptions options) : AddedVariableTest("keenan", options)
{
    private protected override int AddedCount(int order) => 1;

    private protected override IEnumerable<ReadOnlyMemory<double>> Added(Autoregression model)
    {
        Regression fit = new LeastSquares(model.Count, model.Lags, intercept: true).Fit(model.Response);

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

    private protected override IEnumerable<ReadOnlyMemory<double>> Added(Autoregression model) =>
        SecondOrderTerms(model.Lags);
}

[Test("aug-f", "The augmented F test of linearity: adds all products of two lags, and each lag's cube.")]
public sealed class AugmentedF(AutoregressionOptions options) : AddedVariableTest("aug-f", options)
{
    private protected override int AddedCount(int order) => order * (order + 3) / 2;

    private protected override IEnumerable<ReadOnlyMemory<double>> Added(Autoregression model) =>
        SecondOrderTerms(model.Lags).Concat(model.Lags.Select(lag => Product(lag, Product(lag, lag))));
}

/// <summary>The neural-network test of Teräsvirta, Lin and Granger (1993), in its chi-squared form.</summary>
[Test("terasvirta", "Terasvirta's neural-network test of linearity: adds all products of two and of three lags.")]
public sealed class Terasvirta(AutoregressionOptions options) : AddedVariableTest("terasvirta", options)
{
    // The terms grow with the cube of the order: 16 at this one, and 442 at order 12.
    private const int HighestDefaultOrder = 3;

    private protected override int AddedCount(int order) => order * (order + 1) * (order + 5) / 6;

    private protected override IEnumerable<ReadOnlyMemory<double>> Added(Autoregression model) =>
        SecondOrderTerms(model.Lags).Concat(model.Lags.SelectMany(
            (first, i) => SecondOrderTerms(model.Lags.Skip(i)).Select(others => Product(first, others))));

    private protected override int ChooseOrder(TestInput input, IntRange? given) =>
        Autoregression.ChooseOrder(input, given, HighestDefaultOrder);

    // n log(RSS0 / RSS1), where n counts the first values too, as in R's tseries.
    private protected override TestResult AsPublished(TestResult result, Autoregression model)
    {
        (double tested, double spare) = (result.Df1!.Value, result.Df2!.Value);
        double statistic = (model.Count + model.Order) * double.LogP1(result.Statistic * tested / spare);
        return result with { Statistic = statistic, PValue = Tails.ChiSquared(statistic, tested), Df2 = null };
    }
}
