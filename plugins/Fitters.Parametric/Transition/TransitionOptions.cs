using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using static System.FormattableString;

namespace ModelHost.Fitters.Parametric;

/// <summary>The options of every model whose regimes blend.</summary>
public abstract record TransitionOptions : ThresholdVariableOptions
{
    [Description("The speed of the transition in the data's units: a positive number, or {from, to} to search.")]
    public Interval? Gamma { get; init; }

    public override IEnumerable<OptionFault> Validate() => Gamma is { From: <= 0 } gamma
        ? [.. base.Validate(), new(nameof(Gamma), Invariant($"`gamma` must be positive, not {gamma.From}"))]
        : base.Validate();
}

public sealed record SmoothTransitionOptions : TransitionOptions
{
    [Description("Logistic moves from low values of the threshold variable to high; exponential, middle to tails.")]
    public TransitionShape Transition { get; init; } = TransitionShape.Logistic;

    [Description("The middle of the transition: a number, or {from, to} to search.")]
    public Interval? Location { get; init; }

    [Description("The share of the rows at each end that is closed to the location, unless location is given.")]
    [Range(0, 0.49)]
    public double Trim { get; init; } = 0.1;

    public override IEnumerable<OptionFault> FindIdle() =>
        Location is null ? [] : [new(nameof(Trim), "`location` is given")];
}

public sealed record ExparOptions : TransitionOptions
{
    [Description("Whether to measure the terms and the threshold variable from their means. Needs an intercept.")]
    public bool Centred { get; init; } = true;
}
