namespace ModelHost.Scores;

[Score("mase", "Mean absolute scaled error: the MAE over the mean absolute change in the history.")]
public sealed class Mase : IScore
{
    private static readonly Mae Unscaled = new();

    public double? Loss(Prediction forecast, double actual) => Unscaled.Loss(forecast, actual);

    public double Scale(ReadOnlySpan<double> history) => NaiveForecast.MeanLoss(history, Math.Abs);
}

[Score("rmsse", "Root mean squared scaled error: the root of the MSE over the mean squared change in the history.")]
public sealed class Rmsse : IScore
{
    private static readonly Mse Unscaled = new();

    public double? Loss(Prediction forecast, double actual) => Unscaled.Loss(forecast, actual);

    public double Scale(ReadOnlySpan<double> history) => NaiveForecast.MeanLoss(history, change => change * change);

    public double FromMean(double meanLoss) => Math.Sqrt(meanLoss);
}

internal static class NaiveForecast
{
    /// <summary>The mean loss of forecasting each value by the one before; 0 if no two neighbours are known.</summary>
    public static double MeanLoss(ReadOnlySpan<double> values, Func<double, double> lossOfChange)
    {
        (double sum, int count) = (0, 0);
        for (int row = 1; row < values.Length; row++)
        {
            double loss = lossOfChange(values[row] - values[row - 1]);
            (sum, count) = double.IsNaN(loss) ? (sum, count) : (sum + loss, count + 1);
        }

        return sum / Math.Max(count, 1);
    }
}
