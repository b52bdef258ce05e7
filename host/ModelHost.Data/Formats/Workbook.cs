using System.Globalization;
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
            bytes = zipped ? WorkbookArchive.Prepare(bytes, context) : bytes;
            using IExcelDataReader book =
                ExcelReaderFactory.CreateReader(new StrictStream(bytes, context.Cancellation));
            return context.Sheet is { } sheet ? ReadNamed(book, sheet, context) : ReadFullest(book, context);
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
        List<(string Name, Grid Grid)> sheets = [];
        do
        {
            if (book.VisibleState is null or "visible")
            {
                sheets.Add((book.Name, ReadSheet(book, context)));
            }
        }
        while (book.NextResult());

        return sheets.Count == 0 ? new Grid(GridKind.Sheet, context) : SheetChoice.Of(sheets, context);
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
                object? value = sheet.GetValue(column);
                grid.AddValue(
                    value is DateTime time && IsClock(time, sheet, column) ? TimeOnly.FromDateTime(time) : value);
            }

            grid.EndRow(line);
        }

        return grid;
    }

    // Excel has no type for a time of day, and dates it at the workbook's epoch, which may be 1900 or 1904.
    private static bool IsClock(DateTime time, IExcelDataReader sheet, int column) => time.Year == 1899
        || (time is { Year: 1904, DayOfYear: 1 } && !sheet.GetNumberFormatString(column).AsSpan().ContainsAny("dyDY"));
}
