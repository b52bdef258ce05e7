namespace ModelHost.Plugins.Scripts;

/// <summary>A script's <c>smooth</c>.</summary>
/// <param name="Pool">Its interpreters.</param>
/// <param name="Signature">Its arguments.</param>
/// <param name="Options">Its options, as words.</param>
/// <param name="Seed">
/// The seed of every call. A smoother that draws is so one fixed function of y, as backfitting and the count of its
/// degrees of freedom require.
/// </param>
internal sealed record ScriptSmoother(InterpreterPool Pool, ScriptSignature Signature, string[] Options, int Seed)
    : IPreparingSmoother, ITunedSmoother, IRandomSmoother
{
    /// <summary>A function that takes no smoothness tunes itself.</summary>
    public IReadOnlyList<double> Levels { get; } =
        Signature.Smoothness == "" ? [0.5] : [.. Enumerable.Range(0, 11).Select(tenths => tenths / 10.0)];

    public ISmoother DrawingFrom(RandomSource random) => this with { Seed = random.NextIndex(int.MaxValue) };

    public IPreparedSmoother Prepare(ReadOnlyMemory<double> x, ReadOnlyMemory<double> weights)
    {
        string[] words = [Signature.Weights, Signature.Smoothness, .. Options];
        return new PreparedScript(Pool, new(ScriptOperation.Prepare, Seed, words, [.. x.Span, .. weights.Span]));
    }

    public double[] Smooth(
        ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> weights, double smoothness)
    {
        double[] fitted = new double[x.Length];
        Prepare(x.ToArray(), weights.ToArray()).Smooth(y, smoothness, fitted);
        return fitted;
    }

    private sealed class PreparedScript(InterpreterPool pool, ScriptRequest points) : IPreparedSmoother
    {
        public void Smooth(ReadOnlySpan<double> y, double smoothness, Span<double> fitted)
        {
            double[] values = pool.Call(points, new(ScriptOperation.Smooth, points.Seed, [], [smoothness, .. y]));
            if (values.Length != y.Length)
            {
                throw new ModelException(
                    $"`smooth` returned {values.Length} values for {y.Length} points. "
                    + "It must return one for each x, tied ones included");
            }

            values.CopyTo(fitted);
        }
    }
}
