using ModelHost.Reports.Writing;

namespace ModelHost.Reports.Charts;

/// <summary>A colour and a dash. The colours are Okabe and Ito's, which colour-blind readers can tell apart.</summary>
internal sealed record Pen(string Colour, double Width = 1.8, string Dashes = "")
{
    public static Pen Main { get; } = new("#0072b2");

    public static Pen Tint { get; } = new("#93c3de");

    public static Pen PaleTint { get; } = new("#cfe4f0");

    public static Pen Accent { get; } = new("#d55e00");

    public static Pen Data { get; } = new("#333b45", 1.1);

    public static Pen Faint { get; } = new("#7d8791");

    public static Pen Reference { get; } = new("#5a6572", 1, "4 3");

    /// <summary>Pens for lines that share a chart. Their dashes tell them apart in black and white.</summary>
    public static IReadOnlyList<Pen> Distinct { get; } =
    [
        new("#0072b2", 2.2),
        new("#d55e00", 1.8, "7 3"),
        new("#009e73", 1.8, "2 2.5"),
        new("#cc79a7", 1.8, "9 3 2 3"),
        new("#e69f00", 1.4),
        new("#56b4e9", 1.8, "4 3"),
    ];

    /// <summary>Below 1 for areas that overlap.</summary>
    public double Opacity { get; init; } = 1;

    public Markup Stroke(Markup path)
    {
        Markup dashes = Dashes.Length > 0 ? $" stroke-dasharray=\"{Dashes}\"" : new Markup();
        return $"<path d=\"{path}\" fill=\"none\" stroke=\"{Colour}\" stroke-width=\"{Width}\"{dashes}/>";
    }

    /// <summary>Draws a disc at each of a path's strokes of no length: a fifth of the bytes of a circle each.</summary>
    public Markup Discs(Markup path, double diameter, double opacity = 1) =>
        $"<path d=\"{path}\" stroke=\"{Colour}\" stroke-width=\"{diameter}\" stroke-linecap=\"round\"" +
        $" opacity=\"{opacity}\"/>";

    public Markup Fill(Markup path)
    {
        Markup opacity = Opacity < 1 ? $" fill-opacity=\"{Opacity}\"" : new Markup();
        return $"<path d=\"{path}\" fill=\"{Colour}\"{opacity}/>";
    }
}
