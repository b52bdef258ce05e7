using ModelHost.Reports.Charts;

namespace ModelHost.Reports.Writing;

/// <summary>The report as it is written. A heading appears only once something follows it.</summary>
/// <param name="show">Draws a chart for the page.</param>
internal sealed class Page(Func<Chart, Markup> show)
{
    private const int RowsInView = 16;
    private const int MostRows = 300;

    private readonly Markup contents = new();
    private readonly Markup body = new();
    private string? pendingSection;
    private Markup? pendingTopic;
    private bool inTopic;

    public void Section(string title)
    {
        EndTopic();
        pendingSection = title;
    }

    /// <summary>Starts a part of a section, with a note on how to read it.</summary>
    public void Topic(string title, string note = "")
    {
        EndTopic();
        pendingTopic = $"<section>\n<h4>{title}</h4>\n";
        if (note.Length > 0)
        {
            pendingTopic.Add($"<p class=\"note\">{note}</p>\n");
        }
    }

    /// <summary>Starts the part of a section that belongs to one model.</summary>
    public void Subsection(Markup title)
    {
        EndTopic();
        Add($"<h3>{title}</h3>");
    }

    public void Add(Markup content)
    {
        if (pendingSection is not null)
        {
            string anchor = PlotNames.Slug(pendingSection);
            contents.Add($"<a href=\"#{anchor}\">{pendingSection}</a>\n");
            body.Add($"<h2 id=\"{anchor}\">{pendingSection}</h2>\n");
        }

        body.Add($"{pendingTopic ?? new Markup()}{content}\n");
        inTopic |= pendingTopic is not null;
        pendingSection = null;
        pendingTopic = null;
    }

    public void Note(Markup note) => Add($"<p class=\"note\">{note}</p>");

    /// <summary>Shows charts side by side.</summary>
    public void Plots(IEnumerable<Chart> charts)
    {
        var figures = new Markup();
        foreach (Chart chart in charts.Where(chart => chart.HasData))
        {
            figures.Add($"<figure class=\"across-{chart.PerRow}\">{show(chart)}</figure>\n");
        }

        if (!figures.IsEmpty)
        {
            Add($"<div class=\"plots\">\n{figures}</div>");
        }
    }

    /// <summary>Shows a table less its empty columns. A long one is folded, and a very long one cut.</summary>
    public void Table<TRow>(IEnumerable<TRow> source, Action<PageColumns<TRow>> define)
    {
        List<TRow> rows = [.. source.Take(MostRows + 1)];
        if (rows.Count == 0)
        {
            return;
        }

        var columns = new PageColumns<TRow>();
        define(columns);
        List<PageColumn<TRow>> used = columns.All.FindAll(column => rows.Exists(row => !column.Cell(row).IsEmpty));
        int inView = rows.Count <= 2 * RowsInView ? rows.Count : RowsInView;
        Add(Tabulate(rows.Take(inView), used));
        if (inView < rows.Count)
        {
            Markup rest = Tabulate(rows.Take(MostRows).Skip(inView), used);
            string cut = rows.Count > MostRows ? "; the CSV tables have the rest" : "";
            Fold($"{Math.Min(rows.Count, MostRows) - inView} more rows{cut}", rest);
        }
    }

    public void Fold(string summary, Markup content) =>
        Add($"<details><summary>{summary}</summary>\n{content}</details>");

    /// <summary>
    /// The whole document. Its policy forbids scripts and requests, whatever the page may come to hold.
    /// </summary>
    public Markup Finish(string title, string subtitle) => $"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>{title} · ModelHost</title>
        <style>
        {StyleSheet()}</style>
        </head>
        <body>
        <header>
        <h1>{title}</h1>
        <p class="note">{subtitle}</p>
        </header>
        <nav>
        {contents}</nav>
        <main>
        {body}</main>
        </body>
        </html>

        """;

    private void EndTopic()
    {
        if (inTopic)
        {
            body.Add($"</section>\n");
        }

        inTopic = false;
        pendingTopic = null;
    }

    private static Markup Tabulate<TRow>(IEnumerable<TRow> rows, List<PageColumn<TRow>> columns)
    {
        Markup table = $"<div class=\"table\"><table>\n<thead><tr>";
        foreach (PageColumn<TRow> column in columns)
        {
            table.Add($"<th{Alignment(column.IsFigure)}>{column.Heading}</th>");
        }

        table.Add($"</tr></thead>\n");
        foreach (TRow row in rows)
        {
            table.Add($"<tr>");
            foreach (PageColumn<TRow> column in columns)
            {
                table.Add($"<td{Alignment(column.IsFigure)}>{column.Cell(row)}</td>");
            }

            table.Add($"</tr>\n");
        }

        table.Add($"</table></div>");
        return table;
    }

    private static Markup Alignment(bool isFigure) => isFigure ? $" class=\"n\"" : new Markup();

    private static Markup StyleSheet()
    {
        using var reader = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream("report.css")!);
        var css = new Markup();
        css.AppendLiteral(reader.ReadToEnd());
        return css;
    }
}
