using System.Text;

namespace ModelHost.Results;

/// <summary>Writes a table as LaTeX that needs no package, and compiles both alone and inside a document.</summary>
internal static class LatexTable
{
    // As many as fit across an article's page, and as stand between two columns.
    private const int MostCharacters = 72, Gap = 3;

    private const string Opening = """
        % This file compiles alone, and as \input in a paper. To paste it, copy the table environment.
        \ifdefined\section\let\closetable\relax
        \else\documentclass{article}\def\closetable{\end{document}}\begin{document}\fi

        """;

    // Beyond this, a table would run off the page.
    private const int MostLines = 44;

    public static string Write(MeasureTable table)
    {
        bool grouped = table.Columns.DistinctBy(column => column.Group).Count() < table.Columns.Count;
        IGrouping<string, MeasureColumn>[] groups = [.. table.Columns.GroupBy(column => grouped ? column.Group : "")];
        int width = Math.Min(MostColumns(table), groups.Max(group => group.Count()));
        List<string>[] blocks =
        [
            .. from same in groups
               from columns in same.Chunk(width)
               from rows in table.Rows.Chunk(MostLines - 1)
               select Block(table, same.Key, columns, rows),
        ];
        var text = new StringBuilder(Opening.ReplaceLineEndings("\n"));
        foreach (List<string>[] page in blocks.Chunk(Math.Max(1, MostLines / (table.Rows.Count + 1))))
        {
            string[] lines =
            [
                @"\begin{table}[htbp]",
                @"\centering\small",
                $@"\caption{{{LatexText.Escape(table.Caption)}}}",
                $@"\smallskip\begin{{tabular}}{{l{new string('r', width)}}}",
                .. page.SelectMany(block => block),
                @"\hline",
                @"\end{tabular}",
                @"\end{table}",
            ];
            text.AppendJoin('\n', lines).Append('\n');
        }

        return text.Append("\\closetable\n").ToString();
    }

    private static int MostColumns(MeasureTable table)
    {
        int widest = Gap + table.Cells.Select(cell => $"{cell.Estimate}{cell.Remarks}".Length + 1)
            .Concat(table.Columns.Select(column => column.Heading.Length - column.Group.Length))
            .Max();
        return Math.Max(1, (MostCharacters - table.Rows.Max(row => row.Length)) / widest);
    }

    private static List<string> Block(MeasureTable table, string group, MeasureColumn[] columns, string[] rows)
    {
        // The braces keep a name that starts with [ or * from being read as an option of the \\ before it.
        static string Line(string label, IEnumerable<string> cells) =>
            $@"{{{LatexText.Escape(label)}}} & {string.Join(" & ", cells)} \\";

        int known = group == "" ? 0 : group.Length + 1;
        return
        [
            @"\hline",
            Line(
                group == "" ? table.Heading : group,
                columns.Select(one => LatexText.Escape(one.Heading[known..]))),
            @"\hline",
            .. rows.Select(row => Line(row, columns.Select(column => Cell(table[row, column])))),
        ];
    }

    private static string Cell(MeasureCell? cell)
    {
        if (cell?.Estimate is not { } estimate)
        {
            return $"--{cell?.Remarks}";
        }

        string figures = estimate.Mean.Replace("-", "$-$", StringComparison.Ordinal)
            + (estimate.Error == "" ? "" : $" ({estimate.Error})")
            + (estimate.Exponent == 0 ? "" : FormattableString.Invariant($@"$\times 10^{{{estimate.Exponent}}}$"));
        return cell.Placing switch
        {
            Placing.Best => $@"\textbf{{{figures}}}",
            Placing.Close => $@"\textit{{{figures}}}",
            _ => figures,
        } + (cell.HasDagger ? @"\rlap{$^\dagger$}" : "") + cell.Remarks;
    }
}
