using System.Text;
using Parquet;

namespace ModelHost.Data;

/// <summary>Reads the flat columns of a Parquet file. Its records are numbered as lines, from 1.</summary>
internal static class ParquetFile
{
    private const string WayOut =
        "Write it as plain numbers, text or dates, in version 1 of Parquet (DuckDB's `PARQUET_VERSION v1`), or as CSV.";

    public static Grid Read(byte[] bytes, ReadContext context)
    {
        try
        {
            return Task.Run(() => ReadAsync(bytes, context)).GetAwaiter().GetResult();
        }
        catch (Exception error) when (error is not (InputException or OperationCanceledException))
        {
            // The library lets through whatever a damaged file happens to cause.
            string fault = error is InvalidDataException or EndOfStreamException
                ? $"is damaged: {error.Message}"
                : $"cannot be read ({error.Message})";
            throw context.Error($"the Parquet file {fault}. Fetch it again, or write it again, as Parquet or CSV.");
        }
    }

    private static async Task<Grid> ReadAsync(byte[] bytes, ReadContext context)
    {
        ParquetStructure.CheckFooter(bytes);
        await using ParquetReader file = await ParquetReader.CreateAsync(new StrictStream(bytes, context.Cancellation));
        long unpacked = ParquetStructure.CheckPages(bytes, file.Metadata!, context.Cancellation);
        var arrow = new ArrowSchema(file.CustomMetadata);
        if (arrow.IsUnreadable && context.Options.TimeZone is null
            && file.Metadata!.Schema.Exists(one => one.LogicalType?.TIMESTAMP?.IsAdjustedToUTC == true))
        {
            context.Remarks.Warn(
                "the zone of the timestamps cannot be read. They are in UTC, unless you set `time-zone`.");
        }

        List<ParquetColumn> columns = ParquetColumn.AllOf(file, arrow);
        CheckSize(file, columns.Count, unpacked, context);

        var grid = new Grid(GridKind.Records, context);
        var values = new Dictionary<ParquetColumn, List<Array>>();
        foreach (ParquetColumn column in columns)
        {
            try
            {
                values[column] = await column.ReadAsync(file);
            }
            catch (Exception error) when (error is not OperationCanceledException)
            {
                if (error is not NotSupportedException && column.HasOrdinaryNumbers(file))
                {
                    throw new InvalidDataException($"column {Phrase.Quote(column.Name)} cannot be decoded", error);
                }

                // One column in a form that the library does not know need not cost the others.
                grid.UnreadableColumns[column.Name] = $"{error.Message.TrimEnd('.')}. {WayOut}";
                if (error is not NotSupportedException)
                {
                    context.Remarks.Warn($"column {Phrase.Quote(column.Name)} cannot be read, and may be damaged.");
                }
            }
        }

        // pandas stores an index last, and its other files have it first, with no name.
        columns.RemoveAll(column => column is { IsIndex: true, IsPlain: true }
            && NumbersRows(values.GetValueOrDefault(column) ?? []));
        columns = [.. columns.OrderBy(column => !column.IsIndex)];
        (string Name, int Start, int Step)? years = arrow.Years;
        if (years is { Name: string name })
        {
            grid.AddValue(name);
        }

        columns.ForEach(column => grid.AddValue(column.IsIndex ? "" : column.Name));
        grid.EndRow(0);
        int line = 0;
        for (int group = 0; group < file.RowGroupCount; group++)
        {
            Array?[] cells = [.. columns.Select(column => values.GetValueOrDefault(column)?[group])];
            for (int row = 0; row < file.Metadata!.RowGroups[group].NumRows; row++)
            {
                if (years is (_, int start, int step))
                {
                    grid.AddValue(start + (line * step));
                }

                for (int i = 0; i < cells.Length; i++)
                {
                    grid.AddValue(cells[i]?.GetValue(row) is { } value ? columns[i].Decode(value) : "NA");
                }

                grid.EndRow(++line);
            }
        }

        return grid;
    }

    // An index of years, or of dates run together, is the time.
    private static bool NumbersRows(List<Array> index) => index.SelectMany(group => group.Cast<object>()).Any(
        value => value is long or int && !DateText.IsDate(Encoding.UTF8.GetBytes(Phrase.Of($"{value}"))));

    private static void CheckSize(ParquetReader file, int columns, long unpacked, ReadContext context)
    {
        double rows = file.Metadata!.RowGroups.Sum(group => (double)group.NumRows);
        if (rows > DataLimits.Rows)
        {
            throw DataLimits.Exceeded(context.At(), DataLimits.Rows, "rows");
        }

        if (rows * columns > DataLimits.Cells)
        {
            throw DataLimits.Exceeded(context.At(), DataLimits.Cells, "cells");
        }

        if (unpacked > DataLimits.Bytes)
        {
            throw DataLimits.Exceeded(context.At(), DataLimits.Bytes, "bytes when unpacked");
        }
    }
}
