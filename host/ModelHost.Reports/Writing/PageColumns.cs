using ModelHost.Reports.Reading;

namespace ModelHost.Reports.Writing;

/// <summary>A column of a table on the page.</summary>
/// <param name="Heading">Its heading.</param>
/// <param name="Cell">What it shows of a row.</param>
/// <param name="IsFigure">Whether it is set flush right.</param>
internal sealed record PageColumn<TRow>(string Heading, Func<TRow, Markup> Cell, bool IsFigure);

/// <summary>The columns of a table on the page. Each method adds one.</summary>
internal sealed class PageColumns<TRow>
{
    public List<PageColumn<TRow>> All { get; } = [];

    public PageColumns<TRow> Add(string heading, Func<TRow, Markup> cell, bool isFigure = false)
    {
        All.Add(new PageColumn<TRow>(heading, cell, isFigure));
        return this;
    }

    public PageColumns<TRow> Text(string heading, Func<TRow, string> text) => Add(heading, row => $"{text(row)}");

    public PageColumns<TRow> Name(string heading, Func<TRow, string> name) =>
        Add(heading, row => name(row).Length > 0 ? Prose.Name(name(row)) : new Markup());

    public PageColumns<TRow> Figure(string heading, Func<TRow, string> text) =>
        Add(heading, row => $"{text(row)}", isFigure: true);

    public PageColumns<TRow> Number(string heading, Func<TRow, double?> value) =>
        Figure(heading, row => Plainly(value(row)));

    public PageColumns<TRow> Estimate(string heading, Func<TRow, double?> mean, Func<TRow, double?> error) =>
        Figure(heading, row => Prose.Estimate(mean(row), error(row)));

    public PageColumns<TRow> Amount(string heading, Func<TRow, double?> value) =>
        Figure(heading, row => Prose.Amount(value(row)));

    public PageColumns<TRow> Fixed(string heading, Func<TRow, double?> value, int decimals) =>
        Figure(heading, row => Prose.Fixed(value(row), decimals));

    public PageColumns<TRow> Percent(string heading, Func<TRow, double?> share) =>
        Figure(heading, row => Prose.Percent(share(row)));

    /// <summary>A p-value, in bold when it is significant. The heading's hyphen does not break.</summary>
    public PageColumns<TRow> PValue(string heading, Func<TRow, double?> p) =>
        Add(heading.Replace('-', '\u2011'), row => Significance(p(row)), isFigure: true);

    /// <summary>A share, with a bar of that length.</summary>
    public PageColumns<TRow> Share(string heading, Func<TRow, double?> share) =>
        Bar(heading, row => Prose.Percent(share(row)), share);

    /// <summary>A figure, with a bar whose length is from 0 to 1.</summary>
    public PageColumns<TRow> Bar(string heading, Func<TRow, string> text, Func<TRow, double?> length) =>
        Add(heading, row => $"{text(row)}{BarOf(length(row))}", isFigure: true);

    private static Markup BarOf(double? length) => length is double share and not double.NaN
        ? $"<span class=\"bar\"><span style=\"width:{100 * Math.Clamp(share, 0, 1)}%\"></span></span>"
        : new Markup();

    private static string Plainly(double? value) =>
        value is > -1000 and < 1000 && double.IsInteger(value.Value) ? Prose.Amount(value) : Prose.Number(value);

    private static Markup Significance(double? p) =>
        p < Levels.Significance ? (Markup)$"<b>{Prose.PValue(p)}</b>" : $"{Prose.PValue(p)}";
}

/// <summary>The columns that the rows of any result table can fill.</summary>
internal static class KeyColumns
{
    public static PageColumns<TRow> Model<TRow>(this PageColumns<TRow> columns)
        where TRow : IRow => columns.Name("Model", row => row.Model);

    /// <summary>The variable, which is left out when the study has only one.</summary>
    public static PageColumns<TRow> Variable<TRow>(this PageColumns<TRow> columns, RunResults results)
        where TRow : IRow => columns.Name("Variable", row => results.Which(row.Variable));
}
