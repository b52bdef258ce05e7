using System.Buffers;
using System.Collections.Concurrent;

namespace ModelHost.Numerics;

/// <summary>
/// A scatterplot smoother, bound to one block. It turns partial residuals r into the block's effect m f(x) at each row.
/// Where there is a multiplier m, f is the smooth of r / m with the weights m².
/// </summary>
internal sealed class BlockSmoother : IBlockSmoother
{
    // A row with a smaller share of m's root mean square says nothing of f, and r / m would swamp the rounding.
    private const double LeastMultiplier = 1e-6;

    // A smoother reproduces a line if it misses less than this share of its sum of squares. Binning misses 1e-8.
    private const double LineTolerance = 1e-5;

    private readonly Scatterplot scatterplot;
    private readonly ReadOnlyMemory<double> multiplier;
    private readonly int[]? rows;
    private readonly ReadOnlyMemory<double> line;
    private readonly ConcurrentDictionary<double, LineResponse> responses = new();

    private BlockSmoother(
        Scatterplot scatterplot, ReadOnlyMemory<double> multiplier, int[]? rows, ReadOnlyMemory<double> line) =>
        (this.scatterplot, this.multiplier, this.rows, this.line) = (scatterplot, multiplier, rows, line);

    /// <summary>The smoother's values of smoothness, from rough to smooth.</summary>
    public required IReadOnlyList<double> Levels { get; init; }

    /// <summary>Whether the block has no multiplier of its own, so that its level is the model's.</summary>
    public required bool IsPlain { get; init; }

    /// <summary>Prepares the smoother; null if the block has too few distinct arguments for a curve.</summary>
    /// <param name="block">The block.</param>
    /// <param name="smoother">Its smoother.</param>
    /// <param name="m">Its multiplier times the roots of the rows' weights; empty if it has neither.</param>
    /// <param name="line">The block's effect when f is a straight line, with length 1.</param>
    public static BlockSmoother? For(
        Block block, HostedSmoother smoother, ReadOnlyMemory<double> m, ReadOnlyMemory<double> line)
    {
        BlockSmoother Prepare(ReadOnlySpan<double> x, ReadOnlySpan<double> weights, int[]? rows)
        {
            Scatterplot scatterplot = block.Period is double period
                ? new CyclicScatterplot(smoother, x, weights, period)
                : smoother.Prepare(x, weights);
            return new(scatterplot, m, rows, line) { Levels = smoother.Levels, IsPlain = block.Multiplier.IsEmpty };
        }

        if (!block.AllowsCurve)
        {
            return null;
        }

        if (m.IsEmpty)
        {
            return Prepare(block.Argument.Span, [], rows: null);
        }

        double meanSquare = Vectors.SumOfSquares(m.Span) / m.Length, least = LeastMultiplier * Math.Sqrt(meanSquare);
        int[] rows = [.. Enumerable.Range(0, m.Length).Where(row => Math.Abs(m.Span[row]) > least)];
        double[] arguments = Array.ConvertAll(rows, row => block.Argument.Span[row]);
        double[] weights = Array.ConvertAll(rows, row => m.Span[row] * m.Span[row] / meanSquare);
        return Block.Smooth(arguments).AllowsCurve ? Prepare(arguments, weights, rows) : null;
    }

    void IBlockSmoother.Smooth(ReadOnlySpan<double> partialResiduals, Setting setting, Span<double> effect) =>
        Smooth(partialResiduals, setting.Smoothing, effect);

    public void Smooth(ReadOnlySpan<double> partialResiduals, double smoothness, Span<double> effect)
    {
        if (rows is null)
        {
            scatterplot.Smooth(partialResiduals, smoothness, effect);
            return;
        }

        double[] f = Ratios(partialResiduals, rows);
        scatterplot.Smooth(f, smoothness, f);
        effect.Clear();
        ReadOnlySpan<double> m = multiplier.Span;
        for (int i = 0; i < rows.Length; i++)
        {
            effect[rows[i]] = f[i] * m[rows[i]];
        }
    }

    /// <summary>
    /// What the curve costs: its trace, less 1 for a plain curve's level. It is at least 1, or a selector would take a
    /// nearly flat curve as a cheap way to keep a false term.
    /// </summary>
    public double DegreesOfFreedom(ReadOnlySpan<double> partialResiduals, Setting setting) =>
        Cost(scatterplot.DegreesOfFreedom(Ordinates(partialResiduals), setting.Smoothing));

    /// <summary>The same, given the effect that <see cref="Smooth"/> made of these partial residuals.</summary>
    public double DegreesOfFreedom(
        ReadOnlySpan<double> partialResiduals, double smoothness, ReadOnlySpan<double> effect) =>
        Cost(scatterplot.DegreesOfFreedom(Ordinates(partialResiduals), smoothness, Ordinates(effect)));

    /// <inheritdoc cref="Scatterplot.Trace"/>
    public double? Trace(double smoothness) => scatterplot.Trace(smoothness);

    public SmoothingParameter Parameter(ReadOnlySpan<double> partialResiduals, Setting setting) =>
        scatterplot.Parameter(Ordinates(partialResiduals), setting.Smoothing);

    /// <summary>The smoother's own standard error of f, as a function of x; null if it gives none.</summary>
    public Curve? StandardErrors(ReadOnlySpan<double> partialResiduals, Setting setting) =>
        scatterplot.StandardErrors(Ordinates(partialResiduals), setting.Smoothing) is [_, ..] errors
            ? scatterplot.Interpolate(errors)
            : null;

    /// <summary>The f of an effect.</summary>
    public Curve Interpolate(ReadOnlySpan<double> effect) => scatterplot.Interpolate(Ordinates(effect));

    public double LineGain(Setting setting) => Respond(setting.Smoothing).Gain;

    /// <summary>Whether the smoother is linear and keeps lines, so that a line is its own smoothest fit.</summary>
    public bool ReproducesLines(double smoothness) => Respond(smoothness).IsExact && scatterplot.IsLinear(smoothness);

    private double Cost(double trace) => Math.Max(1, trace - (IsPlain ? 1 : 0));

    private LineResponse Respond(double smoothness) => responses.GetOrAdd(smoothness, level =>
    {
        double[] buffer = ArrayPool<double>.Shared.Rent(line.Length);
        Span<double> smooth = buffer.AsSpan(0, line.Length);
        Smooth(line.Span, level, smooth);
        double gain = Vectors.Dot(line.Span, smooth);
        Vectors.AddScaled(smooth, -1, line.Span);
        bool isExact = Vectors.SumOfSquares(smooth) < LineTolerance;
        ArrayPool<double>.Shared.Return(buffer);
        return new LineResponse(gain, isExact);
    });

    private ReadOnlySpan<double> Ordinates(ReadOnlySpan<double> values) => rows is null ? values : Ratios(values, rows);

    private double[] Ratios(ReadOnlySpan<double> values, int[] usable)
    {
        ReadOnlySpan<double> m = multiplier.Span;
        double[] ratios = GC.AllocateUninitializedArray<double>(usable.Length);
        for (int i = 0; i < usable.Length; i++)
        {
            ratios[i] = values[usable[i]] / m[usable[i]];
        }

        return ratios;
    }

    private sealed record LineResponse(double Gain, bool IsExact);
}
