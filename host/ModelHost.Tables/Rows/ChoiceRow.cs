namespace ModelHost.Tables;

/// <summary>A candidate at one fit, and whether that fit chose it.</summary>
[Table("choices")]
internal sealed class ChoiceRow : Row
{
    /// <summary>The kinds of choice.</summary>
    public const string Tuned = "tuned", Member = "member", Transform = "transform", Intervals = "intervals";

    /// <summary>The last time that a fit of the backtest knew; empty for the fit to all rows.</summary>
    public required string Origin { get; init; }

    public required string Choice { get; init; }

    public required string Candidate { get; init; }

    public required bool Chosen { get; init; }

    public double? Score { get; init; }

    public double? Weight { get; init; }
}
