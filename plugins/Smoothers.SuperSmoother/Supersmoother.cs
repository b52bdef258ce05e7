using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ModelHost.Smoothers.SuperSmoother;

/// <summary>The order of the points that share an x, which decides those that a window takes in.</summary>
public enum TieOrder
{
    Sorted,
    Rows,
}

public sealed record SupersmootherOptions : PluginOptions
{
    [Description("The share of the points in each running line. Left out, cross-validation chooses it at each x.")]
    [Range(0.0, 1.0, MinimumIsExclusive = true)]
    public double? Span { get; init; }

    [Description("Leans the choice towards wide spans: 0 not at all, 10 wholly.")]
    [Range(0.0, 10.0)]
    public double Bass { get; init; }

    [Description("The order of points at a tied x. sorted: by y, as in R's supsmu. rows: as in the data.")]
    public TieOrder Ties { get; init; } = TieOrder.Sorted;

    public override IEnumerable<OptionFault> Validate()
    {
        if (Span is not null && Bass > 0)
        {
            yield return new(nameof(Bass), "bass steers the choice of span, but span is fixed. Remove one of them.");
        }
    }
}

/// <summary>Friedman's (1984) variable-span smoother. It tunes itself, so it ignores the smoothness.</summary>
[Smoother("supersmoother", "Friedman's running lines, with the span chosen at each x by cross-validation.")]
public sealed class Supersmoother(SupersmootherOptions options) : IPreparingSmoother, ITunedSmoother
{
    public IReadOnlyList<double> Levels { get; } = [0.5];

    public IPreparedSmoother Prepare(ReadOnlyMemory<double> x, ReadOnlyMemory<double> weights)
    {
        var points = new Abscissae(x, weights);
        return options.Ties == TieOrder.Sorted && points.Ties.Length > 0
            ? new TiesInOrderOfY(points, x, Prepare)
            : Prepare(points);
    }

    public double[] Smooth(
        ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> weights, double smoothness)
    {
        double[] fitted = new double[x.Length];
        Prepare(x.ToArray(), weights.ToArray()).Smooth(y, smoothness, fitted);
        return fitted;
    }

    private IParameterizedSmoother Prepare(Abscissae points) =>
        options.Span is double span ? new FixedSpan(points, span) : new VariableSpan(points, options.Bass);
}
