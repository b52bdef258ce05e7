namespace ModelHost.Tables;

/// <summary>The mean of a model's scores at one step, over the series.</summary>
[Table("summary-scores")]
internal sealed class ScoreSummaryRow : Row, IScoreRow
{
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
}
