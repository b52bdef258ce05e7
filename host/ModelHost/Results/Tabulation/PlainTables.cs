using System.Text.RegularExpressions;
using ModelHost.Tables;
using static System.FormattableString;

namespace ModelHost.Results;

/// <summary>Writes a table as Markdown or CSV.</summary>
internal static class PlainTables
{
    public static string Markdown(MeasureTable table)
    {
        string[][] lines =
        [
            [table.Heading, .. table.Columns.Select(column => Escape(column.Heading))],
            .. table.Rows.Select(row =>
                table.Columns.Select(one => Cell(table[row, one])).Prepend(Escape(row)).ToArray()),
        ];
        int[] widths = [.. lines[0].Select((_, column) => Math.Max(3, lines.Max(line => line[column].Length)))];
        string Line(IEnumerable<string> cells) => "| " + string.Join(
            " | ",
            cells.Select((cell, column) => column == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[column])))
            + " |\n";

        string rule = Line(widths.Select((width, column) => new string('-', width - 1) + (column == 0 ? '-' : ':')));
        return $"{Line(lines[0])}{rule}{string.Concat(lines[1..].Select(Line))}\n{Escape(table.Caption)}\n";
    }

    /// <summary>Each column becomes several: the means, their errors, a mark for the best, and so on.</summary>
    public static string Csv(MeasureTable table)
    {
        static string Flag(bool holds) => holds ? "true" : "false";
        bool isTested = table.Cells.Any(cell => cell.PValue is not null);
        (string Suffix, bool IsUsed, Func<MeasureCell?, string?> Text)[] all =
        [
            ("", true, cell => cell?.Estimate?.Whole(cell.Estimate.Mean)),
            (" mc_error", table.Cells.Any(cell => cell.Count > 0), cell => cell?.Estimate?.Whole(cell.Estimate.Error)),
            (" best", true, cell => Flag(cell?.Placing == Placing.Best)),
            (" failed", table.Cells.Any(cell => cell.Failed > 0), cell => Invariant($"{cell?.Failed ?? 0}")),
            (" width", table.Cells.Any(cell => cell.Width is not null), cell => cell?.Width?.Whole(cell.Width.Mean)),
            (" p_value", isTested, cell => Invariant($"{cell?.PValue:G3}")),
            (" in_set", isTested, cell => Flag(cell?.Placing > Placing.Other)),
        ];
        var parts = Array.FindAll(all, part => part.IsUsed);
        IEnumerable<IEnumerable<string>> lines = table.Rows
            .Select(row => table.Columns.SelectMany(_ => parts, (one, part) => part.Text(table[row, one]) ?? "")
                .Prepend(row))
            .Prepend(table.Columns.SelectMany(_ => parts, (one, part) => one.Heading + part.Suffix)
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
        string dagger = cell?.HasDagger == true ? "†" : "";
        return $"{(cell?.Estimate is { } estimate ? $"{mark}{estimate}{mark}" : "-")}{dagger}{cell?.Remarks}";
    }

    // An underscore inside a word has no meaning to Markdown.
    private static string Escape(string text) => Regex.Replace(
        text.ReplaceLineEndings(" "), @"[\\`*|<>\[\]&~$]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])", @"\$0");
}
