using ModelHost.Data;
using ModelHost.Numerics;
using ModelHost.Studies;
using ModelHost.Transforms;

namespace ModelHost.Evaluation;

/// <summary>All that forecasting needs of one fit. A model is one of these, and a pool is several.</summary>
internal sealed record Member
{
    // A path this many times larger than anything observed has exploded; it would wreck the mean long before it
    // overflows.
    public const double ExplosionFactor = 1e6;

    public required string Name { get; init; }

    /// <summary>The member's share of a pool's paths.</summary>
    public double Weight { get; init; } = 1;

    public required Choice Fitter { get; init; }

    public required Choice Forecaster { get; init; }

    public required TransformChain Transforms { get; init; }

    public required IPredictor Predictor { get; init; }

    /// <summary>The predictor, if the model has a family.</summary>
    public FamilyPredictor? Family => Predictor as FamilyPredictor;

    /// <summary>Per target, the noise that drives its paths: the fit's own, unless a family gives it.</summary>
    public required IReadOnlyList<ReadOnlyMemory<double>> Shocks { get => Family?.Shocks ?? field; init; }

    public ShockLaw Law { get; init; }

    /// <summary>Whether, drawing no noise, it enters a pool as one value. Saved models up to format 2 do.</summary>
    public bool IsPointMass { get; init; }

    /// <summary>The scale by which the shocks are multiplied; null if the noise is the fitter's own.</summary>
    public MemberVariance? Variance { get; init; }

    /// <summary>Per target, what widens the paths; null if they take the fit as the truth.</summary>
    public IReadOnlyList<FitUncertainty>? Uncertainty { get; init; }

    /// <summary>The refits that draw its paths, if it has bootstrap intervals.</summary>
    public IReadOnlyList<Member> Replicates { get; init; } = [];

    /// <summary>Per target, what a bootstrap adds to the predictor to remove its bias; null for nothing.</summary>
    public IReadOnlyList<LinearForm>? Correction { get; init; }

    /// <summary>What moves its paths, or those of its pool, if the intervals are conformal or wide.</summary>
    public Calibration? Calibration { get; init; }

    /// <summary>The fit for each step of a direct model, the first included; otherwise empty.</summary>
    public IReadOnlyList<Member> Steps { get; init; } = [];

    /// <summary>The last step that it was fitted or calibrated for; null if it serves any.</summary>
    public int? Horizon => Steps.Count > 0 ? Steps.Count : Calibration?.Model == Name ? Calibration.Horizon() : null;

    /// <inheritdoc cref="ForecastRequest.MostPaths"/>
    public int? MostPaths { get; init; }

    /// <summary>The categories that the fit saw. It cannot forecast with any other.</summary>
    public IReadOnlyList<FittedFactor> Factors { get; init; } = [];

    /// <summary>How to fit it again; null where that is not wanted, and in models saved by earlier releases.</summary>
    public MemberDefinition? Definition { get; init; }

    /// <summary>Keeps the paths that were drawn, for a pool. A copy that would draw others must drop it.</summary>
    public SharedPaths? Paths { get; init; }

    /// <summary>The plugins that a forecast runs.</summary>
    public IEnumerable<Choice> Choices =>
        new[] { Fitter, Family?.Family.Choice, Variance?.Plugin, Forecaster }.OfType<Choice>()
            .Concat(Transforms.Choices);

    /// <summary>The time of the first row that was fitted.</summary>
    public required long Start { get; init; }

    /// <summary>The rows that a forecast reaches back.</summary>
    public required int Memory { get; init; }

    /// <summary>The fewest rows that a path can start from. A filter needs one more than its memory.</summary>
    public int LeastHistory => Math.Max(1, Memory + (Predictor is IFilteringPredictor ? 1 : 0));

    /// <summary>The seconds that a forecast from one origin may take.</summary>
    public double? TimeLimit { get; init; }

    /// <summary>Per target, the largest absolute value that was fitted, on the original scale.</summary>
    public required IReadOnlyList<double> Magnitudes { get; init; }

    /// <summary>The same, with other shocks for each target.</summary>
    public Member WithShocks(Func<ReadOnlyMemory<double>, int, ReadOnlyMemory<double>> change) =>
        Family is null ? this with { Shocks = [.. Shocks.Select(change)], Paths = null } : this;

    /// <summary>The same, with shocks as large as the noise, of which the fit has absorbed a part.</summary>
    public Member Inflated(IReadOnlyList<FitUncertainty> spent) =>
        WithShocks((shocks, target) => Array.ConvertAll(shocks.ToArray(), shock => spent[target].Inflation * shock));

    /// <summary>Transforms a series once, for forecasts from any origin up to <paramref name="lastOrigin"/>.</summary>
    public MemberForecaster On(TimeSeries series, int lastOrigin) => new(this, series, lastOrigin);
}
