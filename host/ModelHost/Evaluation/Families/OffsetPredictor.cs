using ModelHost.Numerics;

namespace ModelHost.Evaluation;

/// <summary>A fitter's predictor plus the model's <c>offset</c>.</summary>
internal sealed record OffsetPredictor(IPredictor Terms, Term Offset) : IPredictor
{
    public static IPredictor Of(IPredictor terms, Term? offset) =>
        offset is null ? terms : new OffsetPredictor(terms, offset);

    public void Predict(Histories histories, int target, Span<double> means)
    {
        Terms.Predict(histories, target, means);
        Vectors.AddScaled(means, 1, Offset.Evaluate(histories).Span);
    }
}
