using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ModelHost.Fitters.ErrorCorrection;

public sealed record ErrorCorrectionOptions : PluginOptions
{
    [Description("1 for the linear model; 2 for regimes on either side of a threshold of the relation.")]
    [Range(1, 2)]
    public int Regimes { get; init; } = 1;

    [Description("The least share of the rows that the threshold must leave in each regime.")]
    [Range(0, 0.49)]
    public double Trim { get; init; } = 0.15;

    [Description("Each later target's beta in the relation: a number, or with two regimes {from, to} to search.")]
    public IReadOnlyList<Interval> Beta { get; init; } = [];

    [Description("The number of cointegrating relations in the linear model.")]
    [Range(1, 100)]
    public int Rank { get; init; } = 1;

    [Description("Bootstrap replicates for the sup-lm test of one regime against two; 0 leaves the test out.")]
    [Range(0, 100_000)]
    public int Replicates { get; init; } = 199;

    public override IEnumerable<OptionFault> Validate()
    {
        if (Rank > 1 && (Regimes > 1 || Beta.Count > 0))
        {
            yield return new(nameof(Rank), "`regimes: 2` and `beta` are for one relation. Remove them, or `rank`");
        }

        if (Regimes == 1 && Beta.Any(beta => !beta.IsFixed))
        {
            yield return new(
                nameof(Beta), "limits on `beta` need `regimes: 2`. Give a number, or leave it out for an estimate");
        }
    }

    /// <summary>The fewest rows from which a regime's coefficients and errors' covariance can be estimated.</summary>
    internal int LeastRows(int rows, int coefficients, int targets) =>
        Math.Max(coefficients + targets + 1, (int)Math.Ceiling(Trim * rows - 1e-9));
}
