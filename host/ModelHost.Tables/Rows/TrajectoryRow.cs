namespace ModelHost.Tables;

/// <summary>A quantity that a model estimates at a fitted row. A quantity's rows are together, in time order.</summary>
[Table("trajectories")]
internal sealed class TrajectoryRow : Row
{
    public required string Quantity { get; init; }

    public required string Time { get; init; }

    public required double Value { get; init; }
}
