namespace ModelHost.Scores;

[Score("bias", "The forecast's mean less the outcome.")]
public sealed class Bias : IScore
{
    public double? Ideal => 0;

    public double? Loss(Prediction forecast, double actual) => forecast.Mean - actual;
}

[Score("mse", "Mean squared error of the forecast's mean.")]
public sealed class Mse : IScore
{
    public double? Loss(Prediction forecast, double actual) => (forecast.Mean - actual) * (forecast.Mean - actual);
}

[Score("mae", "Mean absolute error of the forecast's median.")]
public sealed class Mae : IScore
{
    public double? Loss(Prediction forecast, double actual) => Math.Abs(forecast.Median - actual);
}

[Score("smape", "Symmetric mean absolute percentage error of the median: 200 |a - f| / (|a| + |f|).")]
public sealed class Smape : IScore
{
    public double? Loss(Prediction forecast, double actual) => forecast.Median == actual
        ? 0
        : 200 * Math.Abs(actual - forecast.Median) / (Math.Abs(actual) + Math.Abs(forecast.Median));
}
