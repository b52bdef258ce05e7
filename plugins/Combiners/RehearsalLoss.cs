using ModelHost.Numerics;

namespace ModelHost.Combiners;

/// <summary>
/// The CRPS by which a rehearsal judges a whole forecast. Counts that reach zero are scored as log(1 + y) (Bosse and
/// others 2023), or an epidemic's peak would hide whatever a member says of the rest of the year.
/// </summary>
internal sealed class RehearsalLoss(Frame data) : IScore
{
    private readonly bool takesLogs =
        Enumerable.Range(0, data.TargetCount).All(target => ValueSupport.IsCountWithZeros(data[target].Span));

    public double? Loss(Prediction forecast, double actual)
    {
        static double Log(double count) => Math.CopySign(Math.Log(1 + Math.Abs(count)), count);
        double outcome = takesLogs ? Log(actual) : actual;
        ReadOnlySpan<double> paths = takesLogs ? Array.ConvertAll(forecast.Paths.ToArray(), Log) : forecast.Paths;

        // With rounding error added, exact forecasts tie.
        return RankedProbability.Score(paths, outcome) + 1e-12 * Math.Abs(outcome) + 1e-300;
    }
}
