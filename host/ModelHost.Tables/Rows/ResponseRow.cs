namespace ModelHost.Tables;

/// <summary>The mean change in a target some steps after a shock, on the original scale.</summary>
[Table("responses")]
internal sealed class ResponseRow : Row
{
    /// <summary>The target or input that was shocked.</summary>
    public required string Shock { get; init; }

    /// <summary>In standard deviations.</summary>
    public required double Size { get; init; }

    /// <summary>Empty for all histories.</summary>
    public required string State { get; init; }

    /// <summary>0 is the time of the shock.</summary>
    public required int Step { get; init; }

    public required double Response { get; init; }

    public double? Lo95 { get; init; }

    public double? Hi95 { get; init; }

    /// <summary>How many histories the response is averaged over.</summary>
    public required int Histories { get; init; }

    /// <summary>Whether the figures are of the sum of the changes from step 0 to this one.</summary>
    public bool Cumulative { get; init; }
}
