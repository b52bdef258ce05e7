namespace ModelHost.Conformance;

/// <summary>The checks of a score. Its input is the sorted paths of a forecast, some outcomes and a history.</summary>
internal sealed class ScoreSuite(IScore score) : Suite
{
    private const int PathCount = 500, OutcomeCount = 200;

    // Far enough from zero for scores of percentages and logarithms.
    private const double Centre = 20;

    protected override IEnumerable<Check> Checks =>
    [
        new("prefers the true distribution", PrefersTruth),
        new("defined for a single path", () => Loss(new Prediction([Centre], hasNoise: false), Centre + 1)),
        new("defined for an exact forecast", () => Loss(new Prediction([Centre, Centre, Centre]), Centre)),
        new("defined at zero", () => Loss(new Prediction([-1, 0, 1]), 0), Verdict.Noted),
        new("defined without paths", DefinedWithoutPaths),
        new("scales a history with holes", () => Scale(Specimens.WithHoles(Input(1)[2]))),
    ];

    protected override double[][] Input(int seed)
    {
        var random = new RandomSource(seed);
        double[] Draw(int count) => Specimens.Rescaled(Specimens.Noise(count, random), 1, Centre);
        return [[.. Draw(PathCount).Order()], Draw(OutcomeCount), Draw(OutcomeCount)];
    }

    protected override double[] Compute(double[][] input, Workers workers)
    {
        double?[] given = [.. input[1].Select(actual => Loss(new Prediction(input[0]), actual))];
        Expect.That(!given.Contains(null), $"returned null for a forecast with {PathCount} paths");
        double[] losses = [.. given.OfType<double>()];
        double scale = Scale(input[2]);
        Expect.That(scale > 0, $"the scale of an ordinary history is 0");
        return Expect.Finite([.. losses, score.FromMean(losses.Average() / scale)], "the results of FromMean");
    }

    private double? Loss(Prediction forecast, double actual)
    {
        double? loss = score.Loss(forecast, actual);
        Expect.That(double.IsFinite(loss ?? 0), $"returned {loss} for an outcome of {actual:G4}. Return null for none");
        return loss;
    }

    private double Scale(double[] history)
    {
        double scale = score.Scale(history);
        Expect.That(double.IsFinite(scale) && scale >= 0, $"returned a scale of {scale}. A history is NaN at holes");
        return scale;
    }

    private void PrefersTruth()
    {
        double[][] input = Input(1);
        double Shifted(double shift) => Compute(Specimens.Rescaled(input[0], 1, shift), input[1], input[2])[^1];
        Expect.That(
            score.Ideal is not null || Shifted(0) < Math.Max(Shifted(-5), Shifted(5)),
            $"forecasts that were far off scored no higher. Lower is better, unless the score has an Ideal");
    }

    private void DefinedWithoutPaths()
    {
        try
        {
            Loss(new Prediction(Centre, Centre, new Dictionary<double, Interval>()), Centre + 1);
        }
        catch (NotSupportedException)
        {
            // It asked for the paths, so imported forecasts go without it.
        }
    }
}
