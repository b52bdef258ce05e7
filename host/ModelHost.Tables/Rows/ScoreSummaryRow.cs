namespace ModelHost.Tables;

/// <summary>The mean of a model's scores at one step, over the series.</summary>
[Table("summary-scores")]
internal sealed class ScoreSummaryRow : Row
{
    public const string McError = "_mc_error";

    public required int Step { get; init; }

    /// <summary>The series that have scores.</summary>
    public required int Count { get; init; }

    public double? Mae { get; init; }

    public double? Mse { get; init; }

    public double? Mase { get; init; }

    public double? Crps { get; init; }

    public double? Coverage80 { get; init; }

    public double? Coverage95 { get; init; }

    /// <summary>Among the models, by MAE.</summary>
    public double? MeanRank { get; init; }

    /// <summary>The coverage at the study's further levels, such as <c>coverage50</c>.</summary>
    public IReadOnlyDictionary<string, double?> Coverages { get; init; } = NoColumns;

    [AddedLater]
    public string Scenario { get; init; } = "";

    [AddedLater]
    public double? Bias { get; init; }

    [AddedLater]
    public double? MaeMcError { get; init; }

    [AddedLater]
    public double? MseMcError { get; init; }

    [AddedLater]
    public double? MaseMcError { get; init; }

    [AddedLater]
    public double? CrpsMcError { get; init; }

    [AddedLater]
    public double? Coverage80McError { get; init; }

    [AddedLater]
    public double? Coverage95McError { get; init; }

    /// <summary>Each score that the study names, and its Monte Carlo error.</summary>
    public IReadOnlyDictionary<string, double?> Named { get; init; } = NoColumns;

    /// <summary>The means, by their columns in scores.csv.</summary>
    public IEnumerable<KeyValuePair<string, double?>> Scores => ScoreColumns.Fixed
        .Zip([Bias, Mse, Mae, Mase, Crps, Coverage80, Coverage95], KeyValuePair.Create)
        .Concat(Coverages)
        .Concat(Named.Where(column => !column.Key.EndsWith(McError, StringComparison.Ordinal)));
}
