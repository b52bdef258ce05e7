using System.Globalization;
using System.Xml.Linq;
using ModelHost.Reports.Charts;

namespace ModelHost.Reports.Printing;

/// <summary>How figures are printed. Lengths are in points.</summary>
/// <param name="Width">That of a figure.</param>
/// <param name="Height">That of a figure, or null for one that suits each chart.</param>
/// <param name="FontSize">That of every letter.</param>
/// <param name="IsGrey">Whether to leave out colour.</param>
/// <param name="Rename">What to write for a name.</param>
internal sealed record PrintStyle(
    double Width, double? Height, double FontSize, bool IsGrey, Func<string, string> Rename);

/// <summary>Draws a chart as an SVG of a true size, whose letters do not grow or shrink with it.</summary>
internal static class PrintedChart
{
    private const double LeastPlotHeight = 40;

    public static XElement Draw(Chart chart, PrintStyle style)
    {
        double pointsPerPixel = style.FontSize / TextMetrics.Size;
        double width = style.Width / pointsPerPixel;
        double enlargement = chart.Y is NameAxis ? 1 : Math.Max(1, width / ChartLayout.OnPage(chart).Width);
        var layout = new ChartLayout(width, Math.Max(140, enlargement * chart.PlotHeight))
        {
            IsForPrint = true,
            Rename = style.Rename,
        };

        XElement svg = Draw(chart, layout);

        // The axis and the legend take what they need. A title that wraps can change that, so it is measured twice.
        for (int pass = 0; pass < 2 && style.Height is double height; pass++)
        {
            double spare = (height / pointsPerPixel) - (double)svg.Attribute("height")!;
            layout = layout with { PlotHeight = Math.Max(LeastPlotHeight, layout.PlotHeight + spare) };
            svg = Draw(chart, layout);
        }

        foreach (XAttribute side in (XAttribute[])[svg.Attribute("width")!, svg.Attribute("height")!])
        {
            side.Value = FormattableString.Invariant($"{(double)side * pointsPerPixel:0.##}pt");
        }

        foreach (XAttribute paint in style.IsGrey ? svg.DescendantsAndSelf().Attributes() : [])
        {
            if (paint is { Name.LocalName: "fill" or "stroke", Value: ['#', _, _, _, _, _, _] })
            {
                paint.Value = Grey(paint.Value);
            }
        }

        return svg;
    }

    private static XElement Draw(Chart chart, ChartLayout layout) =>
        XElement.Parse(ChartDrawing.Draw(chart, layout).ToString(), LoadOptions.PreserveWhitespace);

    // The luma of ITU-R BT.601, by which printers too turn colours grey.
    private static string Grey(string colour)
    {
        byte[] parts = Convert.FromHexString(colour.AsSpan(1));
        int luma = (int)Math.Round((0.299 * parts[0]) + (0.587 * parts[1]) + (0.114 * parts[2]));
        return string.Create(CultureInfo.InvariantCulture, $"#{luma:x2}{luma:x2}{luma:x2}");
    }
}
