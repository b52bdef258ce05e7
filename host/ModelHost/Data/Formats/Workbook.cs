using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace ModelHost.Data;

/// <summary>Reads the sheet of an Excel workbook that holds the data.</summary>
internal static class Workbook
{
    public static Grid Read(byte[] bytes, bool zipped, ReadContext context)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            if (zipped)
            {
                CheckArchive(bytes, context);
            }

            using IExcelDataReader book = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
            return context.Options.Sheet is { } sheet ? ReadNamed(book, sheet, context) : ReadFullest(book, context);
        }
        catch (InvalidPasswordException)
        {
            throw context.Error("the workbook has a password. Save a copy without one.");
        }
        catch (Exception error)
            when (error is not (InputException or DataOptionException or OperationCanceledException))
        {
            // The library lets through whatever a damaged file happens to cause.
            throw context.Error($"the workbook is damaged ({error.Message}). Save it again from Excel.");
        }
    }

    // An entry is never inflated beyond the length that it declares.
    private static void CheckArchive(byte[] bytes, ReadContext context)
    {
        using var archive = new ZipArchive(new MemoryStream(bytes));
        if (!archive.Entries.Any(entry => entry.Name.StartsWith("workbook", StringComparison.OrdinalIgnoreCase)))
        {
            throw context.Error("this zip archive is not an Excel workbook. Unpack it, or save it as xlsx or CSV.");
        }

        if (archive.Entries.Sum(entry => (double)entry.Length) > DataLimits.Bytes)
        {
            throw DataLimits.Exceeded(context.At(), DataLimits.Bytes, "bytes when unpacked");
        }
    }

    private static Grid ReadNamed(IExcelDataReader book, string sheet, ReadContext context)
    {
        List<string> names = [];
        do
        {
            names.Add(book.Name);
        }
        while (book.NextResult());

        int index = names.FindIndex(name => name.Trim().Equals(sheet.Trim(), StringComparison.OrdinalIgnoreCase));
        if (index < 0 && int.TryParse(sheet, CultureInfo.InvariantCulture, out int number) && number <= names.Count)
        {
            index = number - 1;
        }

        if (index < 0)
        {
            throw new DataOptionException(nameof(DataOptions.Sheet), Spelling.Unknown("sheet", sheet, names));
        }

        book.Reset();
        for (int i = 0; i < index; i++)
        {
            book.NextResult();
        }

        return ReadSheet(book, context);
    }

    private static Grid ReadFullest(IExcelDataReader book, ReadContext context)
    {
        var fullest = new Grid(GridKind.Sheet, context);
        string name = "";
        int most = -1;
        List<string> tables = [];
        do
        {
            if (book.VisibleState is null or "visible")
            {
                Grid grid = ReadSheet(book, context);
                int rows = RowsWithNumbers(grid, context.Cells);
                if (rows > most)
                {
                    (fullest, name, most) = (grid, book.Name, rows);
                }

                if (rows > 2)
                {
                    tables.Add(book.Name);
                }
            }
        }
        while (book.NextResult());

        context.Remarks.Guess($"the data are on sheet {Phrase.Quote(name)}", $"sheet: {name}");
        if (tables.Count > 1)
        {
            context.Remarks.Warn(
                $"sheets {Phrase.List(tables)} hold numbers, and {Phrase.Quote(name)} was read. "
                + "Set `sheet` to choose.");
        }

        return fullest;
    }

    private static Grid ReadSheet(IExcelDataReader sheet, ReadContext context)
    {
        var grid = new Grid(GridKind.Sheet, context);
        if ((long)sheet.RowCount * sheet.FieldCount > DataLimits.Cells)
        {
            throw DataLimits.Exceeded(context.At(), DataLimits.Cells, $"cells on sheet {Phrase.Quote(sheet.Name)}");
        }

        for (int line = 1; sheet.Read(); line++)
        {
            for (int column = 0; column < sheet.FieldCount && line > (context.Options.Skip ?? 0); column++)
            {
                // Excel has no type for a time of day, and gives it a date just before its epoch.
                object? value = sheet.GetValue(column);
                grid.AddValue(value is DateTime { Year: 1899 } clock ? TimeOnly.FromDateTime(clock) : value);
            }

            grid.EndRow(line);
        }

        return grid;
    }

    private static int RowsWithNumbers(Grid grid, CellClassifier cells) =>
        Enumerable.Range(0, grid.RowCount).Count(row =>
            Enumerable.Range(0, grid.Width(row)).Any(column => cells.Classify(grid[row, column]) == CellKind.Number));
}
