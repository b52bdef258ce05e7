using ModelHost.Reports.Writing;

namespace ModelHost.Reports.Charts;

/// <summary>
/// Lays a chart out as SVG from the top down, measuring each label so that none is clipped or overlaps.
/// </summary>
/// <remarks>It uses no style sheet, id or clip path, so the same text serves in the page and as a file.</remarks>
internal sealed class ChartDrawing
{
    private const double Edge = 2;
    private const double LineHeight = 17;
    private const double TitleSize = 13;
    private const double BoldWidening = 1.13;
    private const double KeyWidth = 30;
    private const string Ink = "#1c2530";
    private const string Muted = "#5a6572";
    private const string Black = "#000000";

    private static readonly Pen GridPen = new("#e6e9ed", 1);
    private static readonly Pen AxisPen = new("#8a939d", 1);

    private readonly Chart chart;
    private readonly ChartLayout layout;
    private readonly double width;
    private readonly Markup svg = new();

    // The bottom of what has been drawn.
    private double depth;

    private ChartDrawing(Chart chart, ChartLayout layout)
    {
        this.chart = chart;
        this.layout = layout;
        width = layout.Width;
    }

    private double Room => width - (2 * Edge);

    public static Markup Draw(Chart chart, ChartLayout layout) => new ChartDrawing(chart, layout).Draw();

    private Markup Draw()
    {
        if (!layout.IsForPrint)
        {
            DrawTitles();
        }

        double top = depth + (layout.IsForPrint ? 6 : 12);
        AxisScale y = new(chart.YExtent.Widened(0.05), top + layout.PlotHeight, top);
        AxisScale x = DrawVerticalAxis(y);
        DrawHorizontalAxis(x, y);
        foreach (Mark mark in chart.Marks.OrderBy(mark => mark is not ShadedBand))
        {
            svg.Add($"{mark.Draw(x, y)}\n");
        }

        DrawLegend(x.Start);
        double height = depth + 6;
        string lettering = layout.IsForPrint ? Black : Muted;
        return $"""
            <svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}"
             role="img" font-family="{TextMetrics.Family}" font-size="{TextMetrics.Size}" fill="{lettering}"
             stroke-linejoin="round" text-rendering="geometricPrecision">
            <title>{Prose.Caption(chart.Title, chart.Subtitle)}</title>
            <rect width="100%" height="100%" fill="#fff"/>
            {svg}</svg>
            """;
    }

    private void DrawTitles()
    {
        depth += LineHeight;
        string title = TextMetrics.Fit(chart.Title, Room, BoldWidening * TitleSize);
        Write(title, Edge, depth - 2, $" font-size=\"{TitleSize}\" font-weight=\"bold\" fill=\"{Ink}\"");
        if (chart.Subtitle.Length > 0)
        {
            depth += LineHeight;
            Write(TextMetrics.Fit(chart.Subtitle, Room), Edge, depth - 2, new Markup());
        }
    }

    /// <summary>Draws the title, labels and grid of the vertical axis, and gives the rest of the width to x.</summary>
    private AxisScale DrawVerticalAxis(AxisScale y)
    {
        double left = Edge;
        string title = chart.Y is { Title: "" } and not NameAxis && layout.IsForPrint ? chart.Title : chart.Y.Title;
        foreach (string line in TextMetrics.Wrap(layout.Rename(title), y.Pixels + 8))
        {
            Markup turn = $" text-anchor=\"middle\" transform=\"rotate(-90)\"";
            Write(line, -(y.Start + y.End) / 2, left + TextMetrics.Size, turn);
            left += LineHeight - 2;
        }

        left += left > Edge ? 5 : 0;
        List<Tick> ticks = Renamed(chart.Y.ReadableTicks(y.Extent, (int)(y.Pixels / 26)), chart.Y);
        double widest = 0;
        ticks.ForEach(tick => widest = Math.Max(widest, TextMetrics.Width(tick.Label)));
        widest = Math.Min(widest, 0.45 * width);

        // A least margin lines up the axes of charts that are stacked.
        left += Math.Max(widest, chart.PerRow == 1 && !layout.IsForPrint ? 36 : 22) + 6;
        var x = new AxisScale(chart.XExtent.Widened(chart.PerRow == 1 ? 0.01 : 0.04), left, width - 8);
        var grid = new Markup();
        foreach (Tick tick in ticks)
        {
            grid.Add($"M{x.Start} {y[tick.Value]}H{x.End}");
            Write(TextMetrics.Fit(tick.Label, widest), left - 6, y[tick.Value] + 4, $" text-anchor=\"end\"");
        }

        svg.Add(GridPen.Stroke(grid));
        return x;
    }

    private void DrawHorizontalAxis(AxisScale x, AxisScale y)
    {
        int parts = Math.Max(7, (int)(x.Pixels / 60));
        List<Tick> ticks = chart.X.Ticks(x.Extent, parts);
        while (Collide(ticks, x))
        {
            List<Tick> fewer = parts > 1 ? chart.X.Ticks(x.Extent, --parts) : [];
            ticks = fewer.Count > 0 ? fewer : [ticks[0]];
        }

        Markup centred = $" text-anchor=\"middle\"";
        Markup axis = $"M{x.Start} {y.Start}H{x.End}";
        depth = y.Start + LineHeight + 2;
        foreach (Tick tick in ticks)
        {
            axis.Add($"M{x[tick.Value]} {y.Start}v4");
            Write(tick.Label, Centre(tick, x), depth, centred);
        }

        svg.Add((layout.IsForPrint ? AxisPen with { Colour = Black } : AxisPen).Stroke(axis));
        foreach (string line in TextMetrics.Wrap(layout.Rename(chart.X.Title), x.Pixels))
        {
            depth += LineHeight;
            Write(line, (x.Start + x.End) / 2, depth, centred);
        }
    }

    private void DrawLegend(double indent)
    {
        double left = double.PositiveInfinity;
        foreach (Mark mark in chart.Marks.Where(mark => mark.Label.Length > 0))
        {
            string label = TextMetrics.Fit(layout.Rename(mark.Label), width - Edge - indent - KeyWidth - 6);
            double entry = KeyWidth + 6 + TextMetrics.Width(label);
            if (left + entry > width - Edge)
            {
                depth += LineHeight + (double.IsInfinity(left) ? 4 : 0);
                left = indent;
            }

            svg.Add(mark.Key(left, depth - 4, KeyWidth));
            Write(label, left + KeyWidth + 6, depth, new Markup());
            left += entry + 14;
        }
    }

    private List<Tick> Renamed(List<Tick> ticks, Axis axis) =>
        axis is NameAxis ? ticks.ConvertAll(tick => tick with { Label = layout.Rename(tick.Label) }) : ticks;

    private bool Collide(List<Tick> ticks, AxisScale x)
    {
        for (int i = 1; i < ticks.Count; i++)
        {
            double needed = ((TextMetrics.Width(ticks[i - 1].Label) + TextMetrics.Width(ticks[i].Label)) / 2) + 10;
            if (Centre(ticks[i], x) - Centre(ticks[i - 1], x) < needed)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Where a tick's label is centred: under it, unless it would cross the chart's edge.</summary>
    private double Centre(Tick tick, AxisScale x)
    {
        double half = Edge + (TextMetrics.Width(tick.Label) / 2);
        return Math.Max(half, Math.Min(x[tick.Value], width - half));
    }

    private void Write(string text, double x, double baseline, Markup attributes) =>
        svg.Add($"<text x=\"{x}\" y=\"{baseline}\"{attributes}>{text}</text>\n");
}
