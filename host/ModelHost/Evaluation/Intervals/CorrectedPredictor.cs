using ModelHost.Numerics;

namespace ModelHost.Evaluation;

/// <summary>A fitter's predictor, plus the <see cref="BiasCorrection"/> of each target's mean.</summary>
internal sealed class CorrectedPredictor(IPredictor fitted, IReadOnlyList<LinearForm> corrections) : INoisePredictor
{
    public void Predict(Histories histories, int target, Span<double> means)
    {
        fitted.Predict(histories, target, means);
        Correct(histories, target, means);
    }

    public void Respond(Histories histories, int target, ReadOnlySpan<double> shocks, Span<double> values)
    {
        if (fitted is INoisePredictor own)
        {
            own.Respond(histories, target, shocks, values);
        }
        else
        {
            fitted.Predict(histories, target, values);
            Vectors.AddScaled(values, 1, shocks[..values.Length]);
        }

        Correct(histories, target, values);
    }

    private void Correct(Histories histories, int target, Span<double> values)
    {
        double[] correction = new double[values.Length];
        corrections[target].Evaluate(histories, correction);
        Vectors.AddScaled(values, 1, correction);
    }
}
