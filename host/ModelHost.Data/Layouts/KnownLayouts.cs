namespace ModelHost.Data;

/// <summary>The layouts, in the order in which they are tried.</summary>
internal static class KnownLayouts
{
    private static readonly ILayout[] InOrder =
    [
        // These look at the cells, since what they undo would hide the table.
        new JoinedNumbers(),
        new PackedKeys(),
        new RowPerSeries(),
        new ColumnPerSeries(),
        new ColumnPerTime(),
        new StackedTables(),
        new DetachedFlags(),
        new YearHeadings(),
        new BlankCells(),
        new CodeRows(),

        // These look at the table.
        new AdjacentTables(),
        new BlankLabels(),
        new NumberedPeriods(),
        new RowPerDay(),
        new RowPerYear(),
        new HalvesAndDekads(),
        new MixedFrequencies(),
    ];

    /// <summary>Hands each layout what those before it have left.</summary>
    public static TableDraft Undo(TableDraft draft, ReadContext context) =>
        InOrder.Aggregate(draft, (sofar, layout) => sofar.Times is null ? layout.Undo(sofar, context) ?? sofar : sofar);
}
