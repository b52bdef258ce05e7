using ModelHost.Reports.Writing;

namespace ModelHost.Reports.Charts;

/// <summary>What marks the points of a line.</summary>
internal enum Symbol
{
    Disc,
    Square,
    Triangle,
    Diamond,
    Wedge,
    Cross,
}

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

    /// <summary>For the line that those of <see cref="Distinct"/> are measured against.</summary>
    public static Pen Baseline { get; } = new("#a3aab2", 1.4);

    /// <summary>Pens for lines that share a chart. Dashes and symbols tell them apart in black and white.</summary>
    public static IReadOnlyList<Pen> Distinct { get; } =
    [
        new("#0072b2", 2.2),
        new("#d55e00", 1.8, "7 3") { Symbol = Symbol.Square },
        new("#009e73", 1.8, "2 2.5") { Symbol = Symbol.Triangle },
        new("#cc79a7", 1.8, "9 3 2 3") { Symbol = Symbol.Diamond },
        new("#e69f00", 1.8, "7 2 2 2 2 2") { Symbol = Symbol.Wedge },
        new("#56b4e9", 1.8, "16 5") { Symbol = Symbol.Cross },
    ];

    /// <summary>Below 1 for areas that overlap.</summary>
    public double Opacity { get; init; } = 1;

    public Symbol Symbol { get; init; }

    public Markup Stroke(Markup path)
    {
        Markup dashes = Dashes.Length > 0 ? $" stroke-dasharray=\"{Dashes}\"" : new Markup();
        return $"<path d=\"{path}\" fill=\"none\" stroke=\"{Colour}\" stroke-width=\"{Width}\"{dashes}/>";
    }

    /// <summary>Draws a disc at each of a path's strokes of no length: a fifth of the bytes of a circle each.</summary>
    public Markup Discs(Markup path, double diameter, double opacity = 1) =>
        $"<path d=\"{path}\" stroke=\"{Colour}\" stroke-width=\"{diameter}\" stroke-linecap=\"round\"" +
        $" opacity=\"{opacity}\"/>";

    /// <summary>Draws its symbol at each of some pixels.</summary>
    public Markup Symbols(IEnumerable<(double X, double Y)> places)
    {
        string outline = Symbol switch
        {
            Symbol.Square => "m-2.6 -2.6h5.2v5.2h-5.2z",
            Symbol.Triangle => "m0 -4l3.8 6.5h-7.6z",
            Symbol.Diamond => "m0 -3.9l3.6 3.9l-3.6 3.9l-3.6 -3.9z",
            Symbol.Wedge => "m0 4l3.8 -6.5h-7.6z",
            Symbol.Cross => "m-3 -3l6 6m0 -6l-6 6",
            _ => "h.01",
        };
        var path = new Markup();
        foreach ((double x, double y) in places)
        {
            path.Add($"M{x} {y}{outline}");
        }

        return Symbol switch
        {
            Symbol.Disc => Discs(path, 5.5),
            Symbol.Cross => (this with { Dashes = "" }).Stroke(path),
            _ => Fill(path),
        };
    }

    public Markup Fill(Markup path)
    {
        Markup opacity = Opacity < 1 ? $" fill-opacity=\"{Opacity}\"" : new Markup();
        return $"<path d=\"{path}\" fill=\"{Colour}\"{opacity}/>";
    }
}
