using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ModelHost.Fitters.Parametric;

public sealed record ThresholdOptions : ThresholdVariableOptions
{
    // The search is over one threshold or a pair of them.
    private const int MostRegimes = 3;

    [Description("The number of regimes, 1 to 3, or a range for the selector. Default: 2, or as thresholds implies.")]
    public IntRange? Regimes { get; init; }

    [Description("One or two ascending thresholds, to fix them. The lower regime includes its threshold.")]
    public IReadOnlyList<double> Thresholds { get; init; } = [];

    [Description("The least share of the rows that a searched threshold must leave in each regime.")]
    [Range(0, 0.49)]
    public double Trim { get; init; } = 0.15;

    [Description("Whether each regime has a noise variance of its own, or all share one.")]
    public NoiseVariance Variance { get; init; } = NoiseVariance.Regime;

    [Description("Bootstrap replicates for the sup-f test of linearity; 0 leaves the test out.")]
    [Range(0, 100_000)]
    public int Replicates { get; init; } = 199;

    internal IntRange RegimeCounts => Regimes ?? Math.Max(2, Thresholds.Count + 1);

    public override IEnumerable<OptionFault> Validate() => [.. base.Validate(), .. Faults()];

    // The test of linearity searches for a threshold even where the fit does not.
    public override IEnumerable<OptionFault> FindIdle() =>
        Thresholds.Count > 0 && Replicates == 0 ? [new(nameof(Trim), "`thresholds` leaves nothing to search")] : [];

    /// <summary>The fewest rows that a regime with this many coefficients may have.</summary>
    internal int LeastRows(int rows, int coefficients) =>
        Math.Max(coefficients + 2, (int)Math.Ceiling(Trim * rows - 1e-9));

    private IEnumerable<OptionFault> Faults()
    {
        if (Thresholds.Count >= MostRegimes || (Thresholds is [var lower, var upper] && lower >= upper))
        {
            yield return new(nameof(Thresholds), "give one threshold, or two in ascending order");
        }
        else if (RegimeCounts is { From: < 1 } or { To: > MostRegimes })
        {
            yield return new(
                nameof(Regimes), $"`regimes` must be from 1 to 3, not {Regimes}. For more, use the parametric fitter");
        }
        else if (Thresholds.Count > 0 && RegimeCounts != Thresholds.Count + 1)
        {
            yield return new(
                nameof(Regimes),
                $"`thresholds` makes {Thresholds.Count + 1} regimes, not {Regimes}. Leave out `regimes`");
        }
        else if (Thresholds.Count == 0 && Trim * RegimeCounts.From >= 1)
        {
            yield return new(
                nameof(Trim),
                FormattableString.Invariant($"three regimes cannot each hold {Trim} of the rows. Give 0.33 or less"));
        }
    }
}
