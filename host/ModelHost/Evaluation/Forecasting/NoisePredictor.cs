using System.Runtime.CompilerServices;

namespace ModelHost.Evaluation;

/// <summary>
/// A member's predictor at one origin, with the noise that its variance and its uncertainty give. Any forecaster that
/// advances a <see cref="Simulation"/> so gets both, and need know of neither.
/// </summary>
/// <param name="mean">The fitter's predictor, filtered up to the origin.</param>
/// <param name="member">The member.</param>
/// <param name="widening">What its uncertainty does to the shocks of each path.</param>
/// <param name="pastErrors">Per target, the errors that its variance starts from.</param>
internal sealed class NoisePredictor(IPredictor mean, Member member, PathWidening widening, double[][] pastErrors)
    : INoisePredictor
{
    // A forecaster may run several batches of paths, and each has a state of its own.
    private readonly ConditionalWeakTable<Histories, PathNoise?[]> batches = [];

    /// <summary>Whether the forecaster has passed any shock through it.</summary>
    public bool IsUsed { get; private set; }

    public void Predict(Histories histories, int target, Span<double> means) => mean.Predict(histories, target, means);

    public void Respond(Histories histories, int target, ReadOnlySpan<double> shocks, Span<double> values)
    {
        PathNoise noise = batches.GetValue(histories, _ => new PathNoise?[member.Shocks.Count])[target]
            ??= Start(target, histories.Count);
        (double[] factors, double[] offsets, _, double[] errors) = noise;
        for (int path = 0; path < errors.Length; path++)
        {
            errors[path] = factors[path] * shocks[path] + offsets[path];
        }

        // A variance replaces any noise of the fitter's own, such as a scale for each regime.
        if (noise.Scale is null && mean is INoisePredictor own)
        {
            own.Respond(histories, target, errors, values);
            return;
        }

        if (noise.Scale is { } scale)
        {
            member.Variance!.Scale(scale, histories, errors);
        }

        mean.Predict(histories, target, values);
        for (int path = 0; path < errors.Length; path++)
        {
            values[path] += errors[path];
        }
    }

    private PathNoise Start(int target, int count)
    {
        IsUsed = true;
        (double[] factors, double[] offsets) = widening.For(target, count);
        IScaleFilter? scale = member.Variance?.Start(target, pastErrors[target], count);
        return new PathNoise(factors, offsets, scale, new double[count]);
    }

    private sealed record PathNoise(double[] Factors, double[] Offsets, IScaleFilter? Scale, double[] Errors);
}
