using System.Text;
using ModelHost.Tables;

namespace ModelHost.Results;

/// <summary>Writes a table as LaTeX that needs no package, and compiles both alone and inside a document.</summary>
internal static class LatexTable
{
    // As many as fit across an article's page.
    private const int MostColumns = 3;

    private const string Opening = """
        % This file compiles alone, and as \input in a paper. To paste it, copy the table environment.
        \ifdefined\section\let\closetable\relax
        \else\documentclass{article}\def\closetable{\end{document}}\begin{document}\fi

        """;

    // Beyond this, a table would run off the page.
    private const int MostLines = 44;

    public static string Write(MeasureTable table)
    {
        bool byProcess = table.Scenarios.DistinctBy(scenario => scenario.Process).Count() < table.Scenarios.Count;
        List<string>[] blocks =
        [
            .. from process in table.Scenarios.GroupBy(scenario => byProcess ? scenario.Process : "")
               from columns in process.Chunk(MostColumns)
               from rows in table.Rows.Chunk(MostLines - 1)
               select Block(table, process.Key, columns, rows),
        ];
        int width = Math.Min(
            MostColumns, table.Scenarios.CountBy(one => byProcess ? one.Process : "").Max(one => one.Value));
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

    private static List<string> Block(MeasureTable table, string process, ManifestScenario[] columns, string[] rows)
    {
        // The braces keep a name that starts with [ or * from being read as an option of the \\ before it.
        static string Line(string label, IEnumerable<string> cells) =>
            $@"{{{LatexText.Escape(label)}}} & {string.Join(" & ", cells)} \\";

        int known = process == "" ? 0 : process.Length + 1;
        return
        [
            @"\hline",
            Line(
                process == "" ? table.Heading : process,
                columns.Select(one => LatexText.Escape(table.HeadingOf(one)[known..]))),
            @"\hline",
            .. rows.Select(row => Line(row, columns.Select(scenario => Cell(table[row, scenario])))),
        ];
    }

    private static string Cell(MeasureCell? cell)
    {
        if (cell?.Estimate is not { } estimate)
        {
            return $"--{cell?.Failures}";
        }

        string figures = estimate.Mean.Replace("-", "$-$", StringComparison.Ordinal)
            + (estimate.Error == "" ? "" : $" ({estimate.Error})")
            + (estimate.Exponent == 0 ? "" : FormattableString.Invariant($@"$\times 10^{{{estimate.Exponent}}}$"));
        return cell.Placing switch
        {
            Placing.Best => $@"\textbf{{{figures}}}",
            Placing.Close => $@"\textit{{{figures}}}",
            _ => figures,
        } + cell.Failures;
    }
}
