using System.Collections.Concurrent;
using static ModelHost.Plugins.Scripts.ScriptArgument;

namespace ModelHost.Plugins.Scripts;

/// <summary>A script's <c>smooth</c>, with whatever else it states of itself.</summary>
/// <param name="Script">The script.</param>
internal sealed record ScriptSmoother(BoundScript Script)
    : IPreparingSmoother, ITunedSmoother, IStandardErrorSmoother, IRandomSmoother
{
    private const string EachX = ": one for each x, tied ones included";

    // Copies with other seeds share it.
    private readonly Lazy<double[]> levels = new(() => LevelsOf(Script), LazyThreadSafetyMode.PublicationOnly);

    public IReadOnlyList<double> Levels => levels.Value;

    /// <summary>
    /// The seed of every call. A smoother that draws is so one fixed function of y, as backfitting and the count of its
    /// degrees of freedom require.
    /// </summary>
    private int Seed { get; init; }

    public ISmoother DrawingFrom(RandomSource random) => this with { Seed = BoundScript.SeedFrom(random) };

    public IPreparedSmoother Prepare(ReadOnlyMemory<double> x, ReadOnlyMemory<double> weights) =>
        Script.Optional("trace") is null ? new Prepared(this, x, weights) : new PreparedLinear(this, x, weights);

    public double[] Smooth(
        ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> weights, double smoothness) =>
        AtEachX("smooth", x.ToArray(), y, weights.ToArray(), smoothness);

    public double[] StandardErrors(
        ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> weights, double smoothness) =>
        Script.Optional("std_error") is null ? [] : AtEachX("std_error", x.ToArray(), y, weights.ToArray(), smoothness);

    // A function that takes no smoothness tunes itself.
    private static double[] LevelsOf(BoundScript script) => !script["smooth"].Takes("smoothness")
        ? [0.5]
        : script.Optional("levels")?.Numbers(seed: 0, []) ?? [.. Enumerable.Range(0, 11).Select(i => i / 10.0)];

    private double[] AtEachX(
        string function, ReadOnlyMemory<double> x, ReadOnlySpan<double> y, ReadOnlyMemory<double> weights, double level)
    {
        ScriptArgument[] inputs = [Vector(x), Vector(y.ToArray()), Vector(weights), Scalar(level)];
        return Script[function].Exactly(x.Length, EachX, Seed, inputs);
    }

    private class Prepared(ScriptSmoother smoother, ReadOnlyMemory<double> x, ReadOnlyMemory<double> weights)
        : IPreparedSmoother
    {
        public void Smooth(ReadOnlySpan<double> y, double smoothness, Span<double> fitted) =>
            smoother.AtEachX("smooth", x, y, weights, smoothness).CopyTo(fitted);

        protected double Trace(double smoothness) =>
            smoother.Script["trace"].Exactly(1, "", smoother.Seed, [Vector(x), Vector(weights), Scalar(smoothness)])[0];
    }

    private sealed class PreparedLinear(
        ScriptSmoother smoother, ReadOnlyMemory<double> x, ReadOnlyMemory<double> weights)
        : Prepared(smoother, x, weights), ILinearSmoother
    {
        private readonly ConcurrentDictionary<double, double> traces = [];

        public double DegreesOfFreedom(double smoothness) => traces.GetOrAdd(smoothness, Trace);
    }
}
