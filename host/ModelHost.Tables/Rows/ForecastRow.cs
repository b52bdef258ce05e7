namespace ModelHost.Tables;

/// <summary>A forecast from the end of the data. One without noise has no intervals.</summary>
[Table("forecasts")]
internal sealed class ForecastRow : Row
{
    public required int Step { get; init; }

    public required string Time { get; init; }

    public required double Mean { get; init; }

    public required double Median { get; init; }

    public double? Lo80 { get; init; }

    public double? Hi80 { get; init; }

    public double? Lo95 { get; init; }

    public double? Hi95 { get; init; }

    /// <summary>The study's further intervals and probabilities, such as <c>lo50</c> and <c>above100</c>.</summary>
    public IReadOnlyDictionary<string, double?> Figures { get; init; } = NoColumns;
}
