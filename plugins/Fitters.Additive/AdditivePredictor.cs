using System.Buffers;
using System.Text.Json.Serialization;
using ModelHost.Fitters.Additive.Compound;

namespace ModelHost.Fitters.Additive;

/// <summary>An additive function for each target.</summary>
internal sealed record AdditivePredictor(IReadOnlyList<AdditiveFunction> Targets) : IPredictor
{
    public void Predict(Histories histories, int target, Span<double> means) =>
        Targets[target].Evaluate(histories, means);
}

/// <summary>An intercept, linear terms, and a curve of each other term.</summary>
internal sealed record AdditiveFunction(LinearForm Linear, IReadOnlyList<TermCurve> Smooth)
{
    /// <summary>The terms that are more than a plain curve; null if there are none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<CompoundFunction>? Compound { get; init; }

    public void Evaluate(Histories histories, Span<double> values)
    {
        Linear.Evaluate(histories, values);
        double[] buffer = ArrayPool<double>.Shared.Rent(values.Length);
        Span<double> effect = buffer.AsSpan(0, values.Length);
        foreach ((Term term, Curve curve) in Smooth)
        {
            histories.Evaluate(curve, term.Evaluate(histories).Span, effect);
            Vectors.AddScaled(values, 1, effect);
        }

        ArrayPool<double>.Shared.Return(buffer);
        foreach (CompoundFunction term in Compound ?? [])
        {
            term.AddTo(histories, values);
        }
    }
}

internal sealed record TermCurve(Term Term, Curve Curve);
