using MathNet.Numerics.Distributions;
using ModelHost.Numerics;

namespace ModelHost.Diagnostics;

/// <summary>Columns that tests add to an autoregression of a standardised series.</summary>
internal static class NonlinearTerms
{
    public static ReadOnlyMemory<double> Product(ReadOnlyMemory<double> first, ReadOnlyMemory<double> second)
    {
        double[] product = new double[first.Length];
        Vectors.Multiply(first.Span, second.Span, product);
        return product;
    }

    /// <summary>G(z) and each lag times G(z): every coefficient moves with the threshold variable z.</summary>
    public static IEnumerable<ReadOnlyMemory<double>> Transition(Autoregression model, int order, int delay)
    {
        ReadOnlyMemory<double> weights = NormalWeights(model.Sample[new Lag(0, delay)]);
        return model.Lags.Take(order).Select(lag => Product(lag, weights)).Prepend(weights);
    }

    /// <summary>G(z), for the normal law G with the mean and deviation of z.</summary>
    public static double[] NormalWeights(ReadOnlyMemory<double> z)
    {
        double mean = Vectors.Mean(z.Span), deviation = Vectors.StandardDeviation(z.Span);
        return Array.ConvertAll(z.ToArray(), value => deviation > 0 ? Normal.CDF(mean, deviation, value) : 0.5);
    }
}
