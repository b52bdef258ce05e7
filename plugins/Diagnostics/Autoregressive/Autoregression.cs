using ModelHost.Numerics;

namespace ModelHost.Diagnostics;

/// <summary>The linear autoregression, with an intercept, of a standardised series on its complete rows.</summary>
internal sealed class Autoregression
{
    // A year of months. The tests lose power with every lag that they do not need.
    private const int HighestDefaultOrder = 12;

    // Less than this share of the variance left over is rounding error, in which a test would find anything.
    private const double ExactFit = 1e-20;

    /// <param name="data">The series, in any units.</param>
    /// <param name="order">The number of lags.</param>
    /// <param name="delay">A further lag that every row must have, or 0.</param>
    public Autoregression(Frame data, int order, int delay = 0)
        : this(data.Standardized().RowsWithLags(order, delay), order)
    {
    }

    private Autoregression(Sample sample, int order)
    {
        Sample = sample;
        Lags = [.. Enumerable.Range(1, order).Select(steps => Sample[new Lag(0, steps)])];
    }

    public Sample Sample { get; }

    /// <summary>The regressors: lag 1 comes first.</summary>
    public IReadOnlyList<ReadOnlyMemory<double>> Lags { get; }

    public ReadOnlySpan<double> Response => Sample.Response(0).Span;

    public int Order => Lags.Count;

    public int Count => Sample.Count;

    /// <summary>
    /// The order for a test. Residuals are white, so AIC would choose 1 and the test would miss most of what their
    /// model did. Unless an order is given, they get as many lags as that model has.
    /// </summary>
    public static int ChooseOrder(TestInput input, IntRange? given, int highestDefault = HighestDefaultOrder)
    {
        IntRange orders = given ?? DefaultOrders(input.Data, highestDefault);
        return given is null && input.FittedLags > 0
            ? Math.Min(input.FittedLags, orders.To)
            : ChooseOrder(input.Data, orders);
    }

    /// <summary>The order with the least AIC, all orders being fitted to the same rows.</summary>
    public static int ChooseOrder(Frame data, IntRange? given)
    {
        IntRange orders = given ?? DefaultOrders(data, HighestDefaultOrder);
        if (orders.From == orders.To)
        {
            return orders.From;
        }

        var largest = new Autoregression(data, orders.To);
        largest.Require(orders.To + 3, $"choosing an order from {orders}");
        return largest.BestOrder(orders.From);
    }

    /// <summary>The order with the least AIC, from 1 to at most <paramref name="highest"/>.</summary>
    public static int WhiteningOrder(Frame data, int highest) =>
        new Autoregression(data, WithinHoles(data, highest)).BestOrder(1);

    /// <summary>The autoregression of the same rows on fewer lags.</summary>
    public Autoregression OfOrder(int order) => new(Sample, order);

    /// <summary>Refuses a sample of fewer than <paramref name="rows"/> rows.</summary>
    public void Require(long rows, string purpose)
    {
        if (Count < rows)
        {
            throw new ModelException(
                FormattableString.Invariant($"{purpose} needs {rows} rows with all their lags, and the series has ")
                + FormattableString.Invariant($"{Count}. Lower the order or use a longer series"));
        }
    }

    /// <exception cref="ModelException">The fit is exact.</exception>
    public Regression Fit()
    {
        Regression fit = new LeastSquares(Count, Lags, intercept: true).Fit(Response);
        RequireNoise(fit.ResidualSumOfSquares);
        return fit;
    }

    /// <summary>Refuses a residual sum of squares that is only rounding error.</summary>
    public void RequireNoise(double residualSumOfSquares)
    {
        if (residualSumOfSquares <= ExactFit * Count)
        {
            throw new ModelException(FormattableString.Invariant(
                $"a linear autoregression of order {Order} fits all {Count} rows exactly, so nothing is left to test"));
        }
    }

    /// <summary>Puts one value per row at its place in the series.</summary>
    public double[] InTime(ReadOnlySpan<double> values, double elsewhere)
    {
        double[] series = new double[Sample.Data.Length];
        series.AsSpan().Fill(elsewhere);
        for (int i = 0; i < values.Length; i++)
        {
            series[Sample.Rows[i]] = values[i];
        }

        return series;
    }

    // The limits leave rows to spare for aug-f, which needs about p² / 2 of them, and new-f, which needs 5p + 8.
    private static IntRange DefaultOrders(Frame data, int most)
    {
        int length = data.ObservedCount();
        int highest = Math.Clamp(Math.Min((int)(2 * Math.Sqrt(length) / 3), length / 5 - 2), 1, most);
        return new IntRange(1, WithinHoles(data, highest));
    }

    // Lowers an order until two thirds of the values have all their lags.
    private static int WithinHoles(Frame data, int highest)
    {
        int length = data.ObservedCount();
        while (highest > 1 && data.RowsWithLags(highest).Count < 2 * length / 3)
        {
            highest--;
        }

        return highest;
    }

    private int BestOrder(int lowest)
    {
        double[] sumsOfSquares = NestedSumsOfSquares();
        return new IntRange(lowest, Order).Values.MinBy(order => Count * Math.Log(sumsOfSquares[order]) + 2 * order);
    }

    // The residual sum of squares at each order from 0, from one factorisation of the cross-products.
    private double[] NestedSumsOfSquares()
    {
        ReadOnlyMemory<double>[] columns = [.. Lags, Sample.Response(0)];
        double[] means = [.. columns.Select(column => Vectors.Mean(column.Span))];
        int size = columns.Length;
        double[] products = new double[size * size];
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                products[i * size + j] = Vectors.Dot(columns[i].Span, columns[j].Span) - Count * means[i] * means[j];
            }
        }

        var factor = Cholesky.Of(products, size);
        double[] sums = new double[size];
        sums[0] = products[^1];
        for (int order = 1; order < size; order++)
        {
            // The floor lies above the rounding in these differences, so the lowest of several exact fits wins.
            double explained = factor[Order, order - 1] * factor[Order, order - 1];
            sums[order] = Math.Max(sums[order - 1] - explained, 1e-12 * Count);
        }

        return sums;
    }
}
