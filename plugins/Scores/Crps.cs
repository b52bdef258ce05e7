using ModelHost.Numerics;

namespace ModelHost.Scores;

[Score("crps", "Continuous ranked probability score of the paths: E|X - a| - E|X - X'| / 2.")]
public sealed class Crps : IScore
{
    public double? Loss(Prediction forecast, double actual) =>
        forecast.HasPaths ? RankedProbability.Score(forecast.Paths, actual) : null;
}
