using ModelHost.Numerics;

namespace ModelHost.Fitters.Arima;

/// <summary>How a series is differenced. Likelihoods cannot be compared across this choice, so tests make it.</summary>
internal sealed record Differencing(int Count, bool Seasonal, int Period)
{
    // The share of the detrended variance from which a season counts as strong.
    private const double StrongSeason = 0.4;

    public double[] Polynomial => Enumerable.Repeat(1, Count).Concat(Seasonal ? [Period] : [])
        .Aggregate((double[])[1], (product, lag) => product.Times(LagPolynomial.Of([1], -1, lag)));

    public bool IsNone => Count == 0 && !Seasonal;

    /// <summary>After two differences a constant would be a quadratic trend.</summary>
    public bool AllowsConstant => Count + (Seasonal ? 1 : 0) < 2;

    public static Differencing Choose(double[] series, ArimaOptions options)
    {
        bool seasonal = options.SeasonalDifference
            ?? (options.Period > 1 && Decomposition.SeasonalStrength(series, options.Period) > StrongSeason);
        var choice = new Differencing(options.Differences.From, seasonal, options.Period);
        while (choice.Count < options.Differences.To
            && choice.AllowsConstant
            && UnitRoot.IsEvident(choice.Apply(series)))
        {
            choice = choice with { Count = choice.Count + 1 };
        }

        return choice;
    }

    /// <summary>The differences, which are missing wherever a value that they need is.</summary>
    public double[] Apply(double[] series)
    {
        static double[] AtLag(double[] y, int lag) =>
            [.. y.Select((now, t) => t < lag ? double.NaN : now - y[t - lag])];

        return Enumerable.Repeat(1, Count).Aggregate(Seasonal ? AtLag(series, Period) : series, AtLag);
    }
}
