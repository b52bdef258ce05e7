using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;

namespace ModelHost.Cli.Commands;

internal sealed class PlotCommand : ToolCommand
{
    private static readonly Dictionary<string, double> Millimetres = new()
    {
        ["mm"] = 1,
        ["cm"] = 10,
        ["in"] = 25.4,
        ["pt"] = 25.4 / 72.27,
    };

    private readonly Argument<string> folder = new("results") { Description = "The results folder of a run." };

    private readonly Option<double?> width = Length("--width", "In mm, cm, in or pt. [default: 84mm]");

    private readonly Option<double?> height = Length("--height", "[default: one that suits each figure]");

    private readonly Option<string[]> labels = new("--label")
    {
        Description = "What to write for a model, or for any other text of a legend or an axis. May be repeated.",
        HelpName = "name=text",
    };

    private readonly Option<string[]> models = new("--model")
    {
        Description = "A model to draw. May be repeated. [default: those that the report draws]",
        HelpName = "name",
    };

    private readonly Option<string?> series = new("--series")
    {
        Description = "The one of many series to draw in detail. [default: the first]",
        HelpName = "name",
    };

    private readonly Option<string[]> only = new("--only")
    {
        Description = "Writes only the figures whose names start so. May be repeated.",
        HelpName = "start",
    };

    private readonly Option<bool> grey = new("--grey") { Description = "Leaves out colour." };

    private readonly Option<int?> fontSize = Count("--font-size", "In points. [default: 8]", most: 40, least: 4);

    private readonly Option<string?> font = new("--font")
    {
        Description = "A TrueType font to embed. [default: Arial or its like]",
        HelpName = "file",
    };

    private readonly Option<string?> target = new("--out")
    {
        Description = "The folder for the figures. [default: figures/ in the results]",
        HelpName = "folder",
    };

    public PlotCommand()
        : base("plot", "Writes a run's figures for print, as vector PDF and SVG.")
    {
        Add(folder);
        Array.ForEach<Option>([width, height, labels, models, series, only, grey, fontSize, font, target], Add);
    }

    public override ExitCode Run(ParseResult parsed, CancellationToken cancellation)
    {
        var usual = new FigureOptions();
        var options = new FigureOptions
        {
            Folder = parsed.GetValue(target) is "" ? throw Fault("--out needs a folder") : parsed.GetValue(target),
            Width = parsed.GetValue(width) ?? usual.Width,
            Height = parsed.GetValue(height),
            FontSize = parsed.GetValue(fontSize) ?? usual.FontSize,
            Font = parsed.GetValue(font),
            Grey = parsed.GetValue(grey),
            Labels = ReadLabels(parsed.GetValue(labels) ?? []),
            Models = parsed.GetValue(models) ?? [],
            Series = parsed.GetValue(series),
            Only = parsed.GetValue(only) ?? [],
        };
        IReadOnlyList<FigureFile> figures = Figures.Write(parsed.GetRequiredValue(folder), options, cancellation);
        foreach (FigureFile figure in Messages.IsQuiet ? [] : figures)
        {
            Console.WriteLine($"{figure.Path}\t{figure.Caption}");
        }

        return ExitCode.Done;
    }

    private static Dictionary<string, string> ReadLabels(string[] pairs)
    {
        Dictionary<string, string> labels = [];
        foreach (string pair in pairs)
        {
            // A name may hold `=`, as `ar/order=2` does, and so may a label. Spaces around one say which parts them.
            string[] sides = pair.Contains(" = ") ? pair.Split(" = ", 2)
                : pair.LastIndexOf('=') is > 0 and int last ? [pair[..last], pair[(last + 1)..]]
                : throw Fault($"--label needs a name and a text, as in --label 'ar=AR(2)', not '{pair}'");
            labels[sides[0].Trim()] = sides[1].Trim();
        }

        return labels;
    }

    private static Option<double?> Length(string name, string description) =>
        new(name) { Description = description, HelpName = "length", CustomParser = result => ReadLength(name, result) };

    private static double? ReadLength(string name, ArgumentResult result)
    {
        string text = result.Tokens[0].Value;
        if (text.Length > 2 && Millimetres.TryGetValue(text[^2..], out double unit)
            && double.TryParse(text[..^2], NumberStyles.Float, CultureInfo.InvariantCulture, out double length))
        {
            return length * unit;
        }

        result.AddError($"{name} must be a length in mm, cm, in or pt, such as 84mm, not '{text}'.");
        return null;
    }

    private static InputException Fault(string message) => new(default(Place), message);
}
