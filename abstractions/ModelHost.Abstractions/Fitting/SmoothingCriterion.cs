namespace ModelHost.Abstractions;

/// <summary>What chooses the smoothness of a model's curves: the study's <c>smoothing</c>.</summary>
public sealed class SmoothingCriterion
{
    private SmoothingCriterion(ISelector? selector) => Selector = selector;

    /// <summary>The best criterion that the smoother allows: REML if it has a basis, and otherwise AICc.</summary>
    public static SmoothingCriterion Auto { get; } = new(null);

    /// <summary>Restricted maximum likelihood, which needs an <see cref="IBasisSmoother"/>.</summary>
    public static SmoothingCriterion Reml { get; } = new(null);

    /// <summary>The selector that chooses, or null for <see cref="Auto"/> and <see cref="Reml"/>.</summary>
    public ISelector? Selector { get; }

    /// <summary>Lets a selector choose among a straight line and every smoothness.</summary>
    public static SmoothingCriterion Of(ISelector selector) => new(selector);
}
