namespace ModelHost.Data;

/// <summary>The time of each row of a table, as written.</summary>
/// <param name="Values">Plain numbers, or else <see cref="Instants"/>. Empty if the table has no times.</param>
/// <param name="Precision">The finest unit that the file spells out.</param>
/// <param name="Columns">The columns that the times were read from.</param>
internal sealed record RowTimes(double[] Values, TimeUnit Precision, int[] Columns)
{
    public static RowTimes None { get; } = new([], TimeUnit.Number, []);

    public bool IsNone => Values.Length == 0;

    /// <summary>Whether the file ties its times to UTC, so that no change of the clocks is left in them.</summary>
    public bool HasZone { get; init; }

    /// <summary>A column that only says the same again, as a decimal year, or -1.</summary>
    public int Restated { get; init; } = -1;

    /// <summary>The year that was assumed, when the file gives only months and days.</summary>
    public int? AssumedYear { get; init; }
}
