using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using ModelHost.Reports.Printing;

namespace ModelHost.Tests.Reporting;

public sealed class FigureTests : IDisposable
{
    private const string Study = """
        data: {file: data.csv, target: y}
        models:
          ar: {fitter: linear, order: 1}
          curve: {fitter: backfitting, order: 1}
          last: {fitter: persistence}
        backtest: {last: 12, horizon: 3, refit: 12}
        forecast: {horizon: 3}
        """;

    private readonly Lab lab = new();

    public FigureTests()
    {
        Assert.SkipWhen(PdfFont.FindUsual() is null, "this machine has no usual font");
        lab.Data(Lab.Arx(80).Y);
        lab.Read(Study).Run(new RunOptions { Folder = lab.Out });
    }

    [Fact]
    public void Every_plot_of_the_report_is_written_as_pdf_and_svg_with_no_title()
    {
        IReadOnlyList<FigureFile> figures = Figures.Write(lab.Out);

        Assert.Equal(
            Directory.GetFiles(Path.Combine(lab.Out, "plots")).Select(Path.GetFileNameWithoutExtension).Order(),
            figures.Select(figure => Path.GetFileNameWithoutExtension(figure.Path)).Order());
        Assert.All(figures, figure => Assert.Matches(@"^238\.1\d?pt$", SvgOf(figure).Attribute("width").Value));
        FigureFile errors = figures.Single(figure => Path.GetFileName(figure.Path) == "error-y.pdf");
        Assert.Equal("Error by horizon · y", errors.Caption);
        Assert.DoesNotContain("Error by horizon", Texts(errors));
    }

    [Fact]
    public void Models_are_chosen_and_labelled_and_their_lines_differ_in_grey()
    {
        FigureFile figure = Assert.Single(Figures.Write(lab.Out, new FigureOptions
        {
            Only = ["error"],
            Models = ["ar", "curve"],
            Labels = new Dictionary<string, string> { ["ar"] = "AR(1) <φ>" },
            Grey = true,
        }));

        Assert.Equal(["AR(1) <φ>", "curve"], Texts(figure).TakeLast(2).Order(StringComparer.Ordinal));
        Assert.DoesNotContain("last", Texts(figure));
        Assert.DoesNotMatch("#(?!(..)\\1\\1)[0-9a-f]{6}", SvgOf(figure).ToString());
    }

    [Fact]
    public void The_pdf_has_the_size_and_words_asked_for_with_its_font_embedded_and_no_image()
    {
        var labels = new Dictionary<string, string> { ["curve"] = "Additive (λ)" };
        var options = new FigureOptions { Only = ["error"], Width = 127, Height = 76.2, Labels = labels };
        string pdf = Assert.Single(Figures.Write(lab.Out, options)).Path;

        Match size = Regex.Match(Poppler("pdfinfo", pdf), @"Page size: +([\d.]+) x ([\d.]+)");
        Assert.Equal(360, double.Parse(size.Groups[1].Value, CultureInfo.InvariantCulture), 0.1);
        Assert.Equal(216, double.Parse(size.Groups[2].Value, CultureInfo.InvariantCulture), 0.1);
        Assert.Contains("Additive (λ)", Poppler("pdftotext", pdf, "-"));
        Assert.Matches("TrueType +Identity-H +yes", Poppler("pdffonts", pdf));
        Assert.Equal(2, Poppler("pdfimages", "-list", pdf).Trim().Split('\n').Length);
    }

    [Fact]
    public void The_dots_of_a_scatter_stay_apart_in_the_pdf()
    {
        FigureFile figure = Assert.Single(Figures.Write(lab.Out, new FigureOptions { Only = ["term"] }));

        string drawn = Poppler("pdftocairo", "-svg", figure.Path, "-");

        Assert.Equal(79, Regex.Count(drawn, @"linecap(:|="")round[^>]* d=""M [\d. ]+L [\d. ]+"""));
    }

    [Fact]
    public void What_cannot_be_drawn_is_refused_before_any_file_is_written()
    {
        string Refusal(FigureOptions options) =>
            Assert.Throws<InputException>(() => Figures.Write(lab.Out, options)).Message;
        static Dictionary<string, string> Label(string name, string text) => new() { [name] = text };

        Assert.Contains("Did you mean 'curve'?", Refusal(new() { Models = ["curv"] }));
        Assert.Contains("Did you mean 'curve'?", Refusal(new() { Labels = Label("curv", "A") }));
        Assert.Contains("the font has no '線'", Refusal(new() { Labels = Label("ar", "線形") }));
        Assert.Contains("They start with series,", Refusal(new() { Only = ["pie"] }));
        Assert.Contains("are of one series", Refusal(new() { Series = "a" }));
        Assert.Contains("the width must be from 40 to 1000 mm", Refusal(new() { Width = 10 }));
        Assert.Contains("not a TrueType font", Refusal(new() { Font = lab.PathOf("data.csv") }));
        Assert.False(Directory.Exists(Path.Combine(lab.Out, "figures")));
    }

    public void Dispose() => lab.Dispose();

    private static XElement SvgOf(FigureFile figure) => XElement.Load(Path.ChangeExtension(figure.Path, ".svg"));

    private static string[] Texts(FigureFile figure) =>
        [.. SvgOf(figure).Elements().Where(one => one.Name.LocalName == "text").Select(text => text.Value)];

    private static string Poppler(string program, params string[] arguments)
    {
        string[] folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        Assert.SkipUnless(folders.Any(folder => File.Exists(Path.Combine(folder, program))), $"{program} is absent");
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true };
        using Process process = Process.Start(start);
        return process.StandardOutput.ReadToEnd();
    }
}
