using System.Text;
using System.Text.Json;
using System.Xml.Linq;
using ModelHost.Reports;
using ModelHost.Reports.Charts;
using ModelHost.Reports.Printing;
using ModelHost.Reports.Reading;
using ModelHost.Tables;
using static System.FormattableString;

namespace ModelHost;

/// <summary>A figure that was written.</summary>
/// <param name="Path">Its PDF. Its SVG lies beside it.</param>
/// <param name="Caption">What it shows, since it has no title.</param>
public sealed record FigureFile(string Path, string Caption);

/// <summary>Draws a run's plots for print, as <c>modelhost plot</c> does.</summary>
public static class Figures
{
    private const double PointsPerMillimetre = 72 / 25.4;

    // In heights of a letter. Any smaller, and the axes leave no room for the plot.
    private const double LeastWidth = 14, LeastHeight = 8;
    private const double LongestSide = 1000;

    /// <summary>Writes each plot of the report as a vector PDF and an SVG, with no title.</summary>
    /// <param name="results">The folder of a run.</param>
    /// <param name="options">Which figures to write, and how.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InputException">The folder holds no results, or an option does not suit them.</exception>
    public static IReadOnlyList<FigureFile> Write(
        string results, FigureOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(results);
        options ??= new FigureOptions();
        CheckSize(options);
        var place = new Place(results);
        List<(string Name, Chart Chart)> charts = Charts(results, options, cancellation);
        PdfFont font = FontOf(options);

        HashSet<string> texts = [];
        var style = new PrintStyle(
            options.Width * PointsPerMillimetre,
            options.Height * PointsPerMillimetre,
            options.FontSize,
            options.Grey,
            Rename);
        var figures = charts.ConvertAll(one => (one.Name, Svg: PrintedChart.Draw(one.Chart, style)));
        texts.UnionWith(new ResultFolder(results, cancellation).ReadManifest().Models);
        Require(options.Labels.Keys, texts.Where(text => text != ""), "name to label", place);

        figures = Chosen(figures, options.Only, place);
        CheckLetters(figures.Select(figure => figure.Svg), font);

        string folder = options.Folder ?? Path.Combine(results, "figures");
        Directory.CreateDirectory(folder);
        return figures.ConvertAll(figure =>
        {
            cancellation.ThrowIfCancellationRequested();
            string stem = Path.Combine(folder, figure.Name);
            File.WriteAllText(stem + ".svg", figure.Svg.ToString(SaveOptions.DisableFormatting));
            PdfDrawing.Save(figure.Svg, font, stem + ".pdf");
            return new FigureFile(stem + ".pdf", figure.Svg.Elements().First().Value);
        });

        // A text may join several names, as in "tsay · order 2", and each can be given a label.
        string Rename(string text)
        {
            string[] names = options.Labels.ContainsKey(text) ? [text] : text.Split(" · ");
            texts.UnionWith([text, .. names]);
            return string.Join(" · ", names.Select(name => options.Labels.GetValueOrDefault(name, name)));
        }
    }

    private static List<(string, Chart)> Charts(string results, FigureOptions options, CancellationToken cancellation)
    {
        var place = new Place(results);
        if (!File.Exists(Path.Combine(results, RunManifest.FileName)))
        {
            throw new InputException(place, "there are no results here. Give the folder that `modelhost run` named");
        }

        try
        {
            var folder = new ResultFolder(results, cancellation);
            Require(options.Models, folder.ReadManifest().Models, "model", place);
            if (options.Series is string series)
            {
                IEnumerable<Row> rows = folder.Read<ModelRow>().Concat<Row>(folder.Read<TestRow>());
                string[] names = [.. rows.Select(row => row.Series).Distinct()];
                Require([series], names is [""] ? throw OneSeries() : names, "series", place);
            }

            return Report.Charts(new RunResults(folder.Only(IsWanted)), cancellation) is [_, ..] charts
                ? charts
                : throw new InputException(place, "these results have nothing to plot");
        }
        catch (Exception fault) when (fault is JsonException or InvalidDataException)
        {
            throw new InputException(place, $"these results are damaged: {fault.Message}");
        }

        // The rows of the data have no model, and those of a summary no series.
        bool IsWanted(RowKey key) =>
            (key.Model == "" || options.Models.Count == 0 || options.Models.Contains(key.Model))
            && (key.Series == "" || options.Series is null || key.Series == options.Series);

        InputException OneSeries() => new(place, "these results are of one series, so there is none to choose");
    }

    private static List<(string Name, XElement Svg)> Chosen(
        List<(string Name, XElement Svg)> figures, IReadOnlyList<string> starts, Place place)
    {
        static bool Starts(string name, string start) => name.StartsWith(start, StringComparison.Ordinal);

        if (starts.FirstOrDefault(start => !figures.Exists(figure => Starts(figure.Name, start))) is string unknown)
        {
            string kinds = string.Join(", ", figures.Select(figure => figure.Name.Split('-')[0]).Distinct());
            throw new InputException(place, $"no figure's name starts with '{unknown}'. They start with {kinds}");
        }

        return figures.FindAll(figure => starts.Count == 0 || starts.Any(start => Starts(figure.Name, start)));
    }

    private static void Require(IEnumerable<string> given, IEnumerable<string> valid, string kind, Place place)
    {
        if (given.Except(valid).FirstOrDefault() is string unknown)
        {
            throw new InputException(place, Spelling.Unknown(kind, unknown, valid));
        }
    }

    private static void CheckSize(FigureOptions options)
    {
        if (options.FontSize is not (>= 4 and <= 40))
        {
            throw Refusal(Invariant($"the font size must be from 4 to 40 points, not {options.FontSize}"));
        }

        Check("width", options.Width, LeastWidth);
        Check("height", options.Height ?? LongestSide, LeastHeight);

        void Check(string side, double length, double letters)
        {
            double least = Math.Ceiling(letters * options.FontSize / PointsPerMillimetre);
            if (!(length >= least && length <= LongestSide))
            {
                string range = Invariant($"from {least} to {LongestSide} mm, not {length:0.#} mm");
                throw Refusal(Invariant($"with letters of {options.FontSize} points, the {side} must be {range}"));
            }
        }
    }

    private static PdfFont FontOf(FigureOptions options)
    {
        string path = options.Font ?? PdfFont.FindUsual() ?? throw Refusal(
            "a PDF must embed its font, and this machine has none of Arial, Liberation Sans, DejaVu Sans and Noto "
            + "Sans. Install one, or name a .ttf file with --font");
        return (File.Exists(path) ? PdfFont.Read(path) : throw new InputException(new Place(path), "no such font file"))
            ?? throw new InputException(new Place(path), "this is not a TrueType font. Give a .ttf file");
    }

    private static void CheckLetters(IEnumerable<XElement> figures, PdfFont font)
    {
        foreach (XElement text in figures.Elements().Where(element => element.Name.LocalName == "text"))
        {
            if (font.Missing(text.Value).ToList() is [Rune letter, ..])
            {
                throw Refusal(
                    $"the font has no '{letter}', which '{text.Value}' needs. Name a .ttf file that has it with "
                    + "--font, or give other words with --label");
            }
        }
    }

    private static InputException Refusal(string message) => new(default(Place), message);
}
