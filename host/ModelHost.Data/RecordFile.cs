using System.Text;

namespace ModelHost.Data;

/// <summary>A time in a table of records.</summary>
/// <param name="Text">What the cell holds.</param>
/// <param name="Iso">The date that its column was read to give, or else the text again.</param>
internal sealed record RecordTime(string Text, string Iso);

/// <summary>A table whose rows are records, such as forecasts. It is found and read as one of series is.</summary>
internal sealed class RecordFile(InputTable table, ReadContext context)
{
    private readonly NumberColumns numbers = new(
        table, [.. Enumerable.Range(0, table.ColumnCount).Where(one => table.Kinds[one] == CellKind.Number)], context);

    public InputTable Table => table;

    public required string Sha256 { get; init; }

    /// <summary>What a run must say aloud. Reading columns adds to these.</summary>
    public IReadOnlyList<string> Warnings => context.Remarks.Warnings;

    /// <summary>The value in each row, or NaN if it is missing.</summary>
    /// <exception cref="InputException">A cell is no number.</exception>
    public double[] Numbers(int column)
    {
        double[] values = numbers.Read(table.Readable(column));
        return Array.IndexOf(values, NumberColumns.Stray) is >= 0 and int row
            ? throw numbers.StrayError(row, column)
            : values;
    }

    /// <summary>The time in each row. The column as a whole settles what one cell leaves open.</summary>
    /// <exception cref="InputException">The times cannot be read, either together or one by one.</exception>
    public RecordTime[] Times(int column)
    {
        string[] cells = [.. Enumerable.Range(0, table.RowCount).Select(row => table.Text(row, column))];
        try
        {
            DateFormat? format = DateFormats.Parse(context.Options.DateFormat);
            RowTimes times = table.Kinds[table.Readable(column)] == CellKind.Number
                ? NumericTimes.Read(table, column, format, context, TimePart.Time)
                : new DateColumn(table, column, context).Read(format);
            return [.. cells.Select((cell, row) => new RecordTime(cell, Iso(times, row) ?? cell))];
        }
        catch (InputException) when (cells.Distinct().All(StandsAlone))
        {
            // The series of a panel need not share a calendar.
            return Array.ConvertAll(cells, cell => new RecordTime(cell, cell));
        }
    }

    private static string? Iso(RowTimes times, int row)
    {
        if (times.Precision == TimeUnit.Number)
        {
            return null;
        }

        double instant = times.Values[row];
        bool isDay = instant % Instants.Day == 0;
        return Instants.MonthsIn(times.Precision) is > 0 and int months
            ? new SeriesCalendar(times.Precision).Label(Instants.Month(instant) / months)
            : isDay ? new SeriesCalendar(TimeUnit.Day).Label((long)(instant / Instants.Day))
            : new SeriesCalendar(TimeUnit.Millisecond).Label((long)instant);
    }

    // A number, a date in an evident order, or a month and day with no year.
    private static bool StandsAlone(string cell) => NumberText.TryParse(Encoding.UTF8.GetBytes(cell), out _)
        || TimeRange.Parse(cell, TimeUnit.Day, assumedYear: null) is not null
        || (cell is [_, _, '-', _, _] && TimeRange.Parse(cell, TimeUnit.Day, assumedYear: 2000) is not null);
}
