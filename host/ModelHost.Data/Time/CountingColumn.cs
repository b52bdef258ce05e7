namespace ModelHost.Data;

/// <summary>Finds a column of numbers whose name or place suggests the time, and whose values bear that out.</summary>
internal static class CountingColumn
{
    /// <summary>The likeliest of some columns, or -1. The only column of numbers is never the time.</summary>
    public static int Find(InputTable table, List<int> columns)
    {
        List<int> numeric = columns.FindAll(column => table.Kinds[column] == CellKind.Number);
        if (numeric.Count < 2)
        {
            return -1;
        }

        if (numeric.FindIndex(column => BearsOutName(table, column)) is >= 0 and int named)
        {
            return numeric[named];
        }

        // Row numbers skip where rows were filtered out, and say nothing about time.
        bool rowNames = table.HasRowNames && numeric[0] == 0;
        if (rowNames && (ColumnProbe.HoldsDates(table, 0) || ColumnProbe.HoldsFineTimes(table, 0)))
        {
            return 0;
        }

        int first = numeric[rowNames ? 1 : 0];
        bool counts = table.HasHeader
            ? first == 0 && !table.Names[0].Equals("trend", StringComparison.OrdinalIgnoreCase)
                && ColumnProbe.CountsRows(table, first)
            : RunsOn(table, first);
        return first != numeric[^1] && (counts || ColumnProbe.HoldsDates(table, first))
            ? first
            : numeric.FirstOrDefault(column => ColumnProbe.HoldsDigitDates(table, column), -1);
    }

    // 'index' may be a price index, 'T' a temperature, and 'month' only the season.
    private static bool BearsOutName(InputTable table, int column) => TimeNames.PartOf(table.Names[column]) switch
    {
        TimePart.None => false,
        TimePart.Count when table.Names[column] != "t" && !ColumnProbe.HoldsIntegers(table, column) => false,
        TimePart.Time when ColumnProbe.IsMonotone(table, column) => true,
        TimePart.Month or TimePart.Quarter or TimePart.Week or TimePart.Day
            when ColumnProbe.HoldsDates(table, column) => true,
        TimePart.Time or TimePart.Count =>
            ColumnProbe.Advances(table, column) || ColumnProbe.IsShuffledCount(table, column),
        _ => RunsOn(table, column),
    };

    // The time starts again only where a new series does.
    private static bool RunsOn(InputTable table, int column) =>
        ColumnProbe.Advances(table, column)
        && (table.SeriesColumns.Length > 0 || ColumnProbe.IsMonotone(table, column));
}
