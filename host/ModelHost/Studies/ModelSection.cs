using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using ModelHost.Documents;

namespace ModelHost.Studies;

/// <summary>The keys of a model that a fitter estimates.</summary>
internal sealed record ModelSection
{
    [Description("How to estimate the model.")]
    public required DocumentNode Fitter { get; init; }

    [Description("The smoother, for a fitter that smooths.")]
    public DocumentNode? Smoother { get; init; }

    [Description("The criterion that chooses orders and terms. If it is named, it chooses smoothness too.")]
    public DocumentNode? Selector { get; init; }

    [Description("What chooses smoothness: reml, a selector, or auto for the best that the smoother allows.")]
    public DocumentNode? Smoothing { get; init; }

    [Description("Fixes the smoother's level for every curve, from 0 (roughest) to 1 (smoothest).")]
    [Range(0.0, 1.0)]
    public double? Smoothness { get; init; }

    [Description("Makes the model's lists give candidates, of which each fit keeps the best on held-out rows.")]
    public DocumentNode? Tune { get; init; }

    [Description("The distribution of the targets: gaussian, or one for counts, positive amounts or yes and no.")]
    public DocumentNode? Family { get; init; }

    [Description("An expression that is added to the linear predictor, such as log(population).")]
    public Term? Offset { get; init; }

    [Description("How residuals count. huber and absolute resist wild values.")]
    public Loss Loss { get; init; }

    [Description("How the scale of the errors changes. constant leaves the noise as the fitter has it.")]
    public DocumentNode? Variance { get; init; }

    [Description("How to draw forecast paths.")]
    public DocumentNode? Forecaster { get; init; }

    [Description("Whether later steps feed on the forecasts before them, or have fits of their own.")]
    public Strategy Strategy { get; init; }

    [Description("How paths allow for the errors of the fit: by wider noise, not at all, refits or held-out errors.")]
    public Intervals Intervals { get; init; }

    [Description("Lags 1 to this of every target. The selector picks from a range, such as 1 to 8.")]
    [Range(0, Limits.Terms)]
    public IntRange? Order { get; init; }

    [Description("Lowers the highest order on a short series, so that each lag of each target has this many rows.")]
    [Range(1, int.MaxValue)]
    public int? RowsPerLag { get; init; }

    [Description("The fewest rows that a series must have for this model.")]
    [Range(1, int.MaxValue)]
    public int? LeastRows { get; init; }

    [Description("Expressions to regress on, such as y(-1 to -4).")]
    public IReadOnlyList<Term> Terms { get; init; } = [];

    [Description("Whether the model has a constant.")]
    public bool Intercept { get; init; } = true;

    [Description("Transforms in place of the data's; none for no transform.")]
    public DocumentNode? Transform { get; init; }

    [Description("Seconds that one fit, description, forecast or residual test of this model may take.")]
    [Range(0, 1e6, MinimumIsExclusive = true)]
    public double? TimeLimit { get; init; }
}
