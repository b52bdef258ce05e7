using System.Collections.ObjectModel;
using System.ComponentModel;

namespace ModelHost.Fitters.Parametric;

public sealed record ParametricOptions : PluginOptions
{
    [Description("Named numbers that expressions may use: each a value, or {from, to} to estimate it.")]
    public IReadOnlyDictionary<string, Interval> Parameters { get; init; } = ReadOnlyDictionary<string, Interval>.Empty;

    [Description("The regimes. A row belongs to the first whose condition holds. The model's own terms enter each.")]
    public IReadOnlyList<RegimeOptions> Regimes { get; init; } = [];

    [Description("Whether each regime has a noise variance of its own, or all share one.")]
    public NoiseVariance Variance { get; init; } = NoiseVariance.Regime;

    [Description("The lag against which to draw the coefficients. Default: the one that the conditions read.")]
    public Term? By { get; init; }

    public override IEnumerable<string> DeclareParameters() => Parameters.Keys;

    public override IEnumerable<OptionFault> Validate()
    {
        foreach ((int index, _) in Regimes.Index().SkipLast(1).Where(regime => regime.Item.When is null))
        {
            yield return new(
                nameof(Regimes), $"regime {index + 1} has no `when`. Only the last may leave it out, to take the rest");
        }

        if (By is { AsLag: null })
        {
            yield return new(nameof(By), $"`by` must be a plain lag, such as y(-1), not {By.Name}");
        }
    }
}

public sealed record RegimeOptions
{
    [Description("The condition, such as y(-3) < r. Leave it out of the last regime, which takes the other rows.")]
    public Term? When { get; init; }

    [Description("What the regime regresses on.")]
    public IReadOnlyList<Term> Terms { get; init; } = [];

    [Description("Whether the regime has a constant. Default: as the model has.")]
    public bool? Intercept { get; init; }
}
