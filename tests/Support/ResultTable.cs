using System.Globalization;
using Microsoft.VisualBasic.FileIO;

namespace ModelHost.TestSupport;

/// <summary>A row of a result table, read by a CSV parser that the product does not use.</summary>
internal sealed class ResultRow(string[] header, string[] cells)
{
    public string this[string column] => cells[Array.IndexOf(header, column)];

    public double Number(string column) => double.Parse(this[column], CultureInfo.InvariantCulture);

    public override string ToString() => string.Join(',', cells);
}

internal static class ResultTable
{
    /// <summary>
    /// The rows that pass a filter such as <c>model=ar;step=1</c>. It fails if there are none, since any claim about
    /// all of them would hold.
    /// </summary>
    public static ResultRow[] Read(string folder, string table, string where = "")
    {
        ResultRow[] rows = Matching(folder, table, where);
        Assert.True(rows.Length > 0, $"{table}.csv has no row that passes the filter '{where}'.");
        return rows;
    }

    /// <summary>The rows that pass a filter, for a test that expects none or allows for it.</summary>
    public static ResultRow[] Matching(string folder, string table, string where = "")
    {
        using var parser = new TextFieldParser(Path.Combine(folder, $"{table}.csv"));
        (parser.Delimiters, parser.TrimWhiteSpace) = ([","], false);
        string[] header = parser.ReadFields();
        List<ResultRow> rows = [];
        while (parser.ReadFields() is { } cells)
        {
            Assert.Equal(header.Length, cells.Length);
            rows.Add(new ResultRow(header, cells));
        }

        string[][] filters = [.. where.Split(';', StringSplitOptions.RemoveEmptyEntries).Select(f => f.Split('=', 2))];
        return [.. rows.Where(row => filters.All(filter => row[filter[0]] == filter[1]))];
    }

    /// <summary>Every result file with its text, but for run.json, which holds timings.</summary>
    public static SortedDictionary<string, string> Files(string folder) => new(
        Directory.EnumerateFiles(folder, "*", System.IO.SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(folder, path))
            .Where(file => file != "run.json" && !file.StartsWith('.'))
            .ToDictionary(file => file, file => File.ReadAllText(Path.Combine(folder, file))),
        StringComparer.Ordinal);
}
