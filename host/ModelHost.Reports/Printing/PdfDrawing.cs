using System.Globalization;
using System.Xml.Linq;
using ModelHost.Reports.Charts;
using PdfSharp.Drawing;
using PdfSharp.Pdf;

namespace ModelHost.Reports.Printing;

/// <summary>Copies a printed chart's SVG to a PDF, so that the two cannot differ.</summary>
/// <remarks>It knows only what charts are made of: straight paths, and text that is level or upright.</remarks>
internal sealed class PdfDrawing(XGraphics canvas, PdfFont font)
{
    public static void Save(XElement svg, PdfFont font, string path)
    {
        using var document = new PdfDocument();
        document.Info.Title = svg.Elements().First(element => element.Name.LocalName == "title").Value;
        document.Info.Creator = "ModelHost";
        document.Options.CompressContentStreams = true;

        // pdfLaTeX warns of a later version, and of the page group that comes with a colour mode.
        document.Version = 14;
        document.Options.ColorMode = PdfColorMode.Undefined;

        PdfPage page = document.AddPage();
        page.Width = XUnit.FromPoint(Parse(svg.Attribute("width")!.Value.Replace("pt", "")));
        page.Height = XUnit.FromPoint(Parse(svg.Attribute("height")!.Value.Replace("pt", "")));
        using (var canvas = XGraphics.FromPdfPage(page))
        {
            canvas.ScaleTransform(page.Width.Point / Parse(svg.Attribute("viewBox")!.Value.Split(' ')[2]));
            var drawing = new PdfDrawing(canvas, font);
            foreach (XElement element in svg.Elements())
            {
                drawing.Draw(element);
            }
        }

        using FileStream file = File.Create(path);
        document.Save(file);
    }

    private void Draw(XElement element)
    {
        switch (element.Name.LocalName)
        {
            case "path":
                DrawPath(element);
                break;
            case "text":
                DrawText(element);
                break;
            case "title" or "rect":
                // The only rectangle is the white ground, which paper has already.
                break;
            default:
                throw new NotSupportedException($"a chart's <{element.Name.LocalName}> has no counterpart in PDF");
        }
    }

    private void DrawPath(XElement element)
    {
        List<XPoint[]> lines = [.. PathData.Polylines(element.Attribute("d")!.Value)];
        double opacity = Number(element, "opacity") ?? 1;
        if (element.Attribute("fill")?.Value is ['#', ..] fill && lines.Count > 0)
        {
            // As one path, so that no seam shows between its parts.
            var path = new XGraphicsPath { FillMode = XFillMode.Winding };
            lines.ForEach(path.AddPolygon);
            canvas.DrawPath(new XSolidBrush(Colour(fill, opacity * (Number(element, "fill-opacity") ?? 1))), path);
        }

        if (element.Attribute("stroke")?.Value is ['#', ..] stroke)
        {
            var pen = new XPen(Colour(stroke, opacity), Number(element, "stroke-width") ?? 1)
            {
                LineJoin = XLineJoin.Round,
                LineCap = element.Attribute("stroke-linecap") is null ? XLineCap.Flat : XLineCap.Round,
            };
            if (element.Attribute("stroke-dasharray")?.Value is string dashes)
            {
                pen.DashPattern = [.. dashes.Split(' ').Select(dash => Parse(dash) / pen.Width)];
            }

            lines.ForEach(line => canvas.DrawLines(pen, line));
        }
    }

    private void DrawText(XElement element)
    {
        string text = element.Value;
        double size = Parse(Inherited(element, "font-size"));
        XFont letters = font.Sized(size);

        // A font that is wider than the layout allowed for is condensed.
        double natural = canvas.MeasureString(text, letters).Width;
        double width = Math.Min(natural, 1.02 * TextMetrics.Width(text, size));
        double anchor = element.Attribute("text-anchor")?.Value switch { "middle" => 0.5, "end" => 1, _ => 0 };

        XGraphicsState state = canvas.Save();
        if (element.Attribute("transform") is not null)
        {
            canvas.RotateTransform(-90);
        }

        canvas.TranslateTransform(Number(element, "x")!.Value - (anchor * width), Number(element, "y")!.Value);
        canvas.ScaleTransform(natural > 0 ? width / natural : 1, 1);
        canvas.DrawString(text, letters, new XSolidBrush(Colour(Inherited(element, "fill"), 1)), 0, 0);
        canvas.Restore(state);
    }

    private static string Inherited(XElement element, string name) =>
        element.AncestorsAndSelf().Attributes(name).First().Value;

    private static double? Number(XElement element, string name) => (double?)element.Attribute(name);

    private static double Parse(string number) => double.Parse(number, CultureInfo.InvariantCulture);

    private static XColor Colour(string text, double opacity)
    {
        byte[] parts = Convert.FromHexString(text.Length == 4 ? string.Concat(text[1..].Select(Twice)) : text[1..]);
        return XColor.FromArgb((int)Math.Round(255 * opacity), parts[0], parts[1], parts[2]);

        static string Twice(char digit) => new(digit, 2);
    }
}
