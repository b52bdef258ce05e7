namespace ModelHost.Tables;

/// <summary>A model against the baseline and the others, over many series, by a score's mean over the steps.</summary>
[Table("summary-comparisons")]
internal sealed class ComparisonSummaryRow : Row
{
    public required string Measure { get; init; }

    public required string Baseline { get; init; }

    /// <summary>The series in which both have the score.</summary>
    public required int Count { get; init; }

    /// <summary>Those in which the model's is lower.</summary>
    public required int Wins { get; init; }

    /// <summary>The geometric mean of its score over the baseline's.</summary>
    public double? Relative { get; init; }

    /// <summary>Wilcoxon's signed-rank test, two-sided.</summary>
    public double? PValue { get; init; }

    public double? MeanRank { get; init; }

    /// <summary>Nemenyi's: mean ranks further apart than this differ at 5%.</summary>
    public double? CriticalDistance { get; init; }

    /// <summary>Friedman's test that no model tends to rank above another.</summary>
    public double? FriedmanPValue { get; init; }

    /// <summary>The series in which the model's score is higher.</summary>
    public int Losses { get; init; }

    public string Scenario { get; init; } = "";
}
