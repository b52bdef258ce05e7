using System.Globalization;
using System.Text.RegularExpressions;
using ModelHost.Tables;

namespace ModelHost.Results;

/// <summary>Writes a table as Markdown or CSV.</summary>
internal static class PlainTables
{
    public static string Markdown(MeasureTable table)
    {
        string[][] lines =
        [
            [table.Heading, .. table.Scenarios.Select(scenario => Escape(table.HeadingOf(scenario)))],
            .. table.Rows.Select(row =>
                table.Scenarios.Select(one => Cell(table[row, one])).Prepend(Escape(row)).ToArray()),
        ];
        int[] widths = [.. lines[0].Select((_, column) => Math.Max(3, lines.Max(line => line[column].Length)))];
        string Line(IEnumerable<string> cells) => "| " + string.Join(
            " | ",
            cells.Select((cell, column) => column == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[column])))
            + " |\n";

        string rule = Line(widths.Select((width, column) => new string('-', width - 1) + (column == 0 ? '-' : ':')));
        return $"{Line(lines[0])}{rule}{string.Concat(lines[1..].Select(Line))}\n{Escape(table.Caption)}\n";
    }

    /// <summary>Each scenario has a column of means, one of errors and one that marks the best.</summary>
    public static string Csv(MeasureTable table)
    {
        string[] parts = ["", " mc_error", " best", .. table.HasFailures ? [" failed"] : Array.Empty<string>()];
        IEnumerable<string> Cells(MeasureCell? cell) => new[]
        {
            cell?.Estimate?.Whole(cell.Estimate.Mean) ?? "",
            cell?.Estimate?.Whole(cell.Estimate.Error) ?? "",
            cell?.Placing == Placing.Best ? "true" : "false",
            (cell?.Failed ?? 0).ToString(CultureInfo.InvariantCulture),
        }.Take(parts.Length);

        IEnumerable<IEnumerable<string>> lines = table.Rows
            .Select(row => table.Scenarios.SelectMany(scenario => Cells(table[row, scenario])).Prepend(row))
            .Prepend(table.Scenarios.SelectMany(_ => parts, (one, part) => table.HeadingOf(one) + part)
                .Prepend(table.Heading));
        return string.Concat(lines.Select(line => string.Join(',', line.Select(CellText.Escape)) + "\n"));
    }

    private static string Cell(MeasureCell? cell)
    {
        string mark = cell?.Placing switch
        {
            Placing.Best => "**",
            Placing.Close => "*",
            _ => "",
        };
        return $"{(cell?.Estimate is { } estimate ? $"{mark}{estimate}{mark}" : "-")}{cell?.Failures}";
    }

    // An underscore inside a word has no meaning to Markdown.
    private static string Escape(string text) => Regex.Replace(
        text.ReplaceLineEndings(" "), @"[\\`*|<>\[\]&~$]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])", @"\$0");
}
