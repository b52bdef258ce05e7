using System.Text;
using ModelHost.Reports.Charts;
using PdfSharp.Drawing;
using PdfSharp.Fonts;
using PdfSharp.Pdf;

namespace ModelHost.Reports.Printing;

/// <summary>The font that a PDF embeds, as publishers require.</summary>
internal sealed class PdfFont
{
    // The first three have the widths of TextMetrics.
    private static readonly string[] UsualFiles =
    [
        "arial.ttf", "LiberationSans-Regular.ttf", "Arimo-Regular.ttf", "DejaVuSans.ttf", "NotoSans-Regular.ttf",
    ];

    private readonly XGlyphTypeface typeface;

    private PdfFont(string path) => typeface = new XGlyphTypeface(XFontSource.GetOrCreateFrom(File.ReadAllBytes(path)));

    /// <summary>The file of the first usual font that this machine has, or null.</summary>
    public static string? FindUsual()
    {
        string home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        string[] folders =
        [
            Environment.GetFolderPath(Environment.SpecialFolder.Fonts),
            Path.Combine(home, ".local/share/fonts"),
            "/System/Library/Fonts",
            "/Library/Fonts",
            "/usr/share/fonts",
            "/usr/local/share/fonts",
        ];
        var search = new EnumerationOptions { RecurseSubdirectories = true, MatchCasing = MatchCasing.CaseInsensitive };
        return UsualFiles
            .SelectMany(file => folders.Where(Directory.Exists)
                .SelectMany(folder => Directory.EnumerateFiles(folder, file, search).Order(StringComparer.Ordinal)))
            .FirstOrDefault();
    }

    /// <summary>Reads a font, or gives null if the file is not one with TrueType outlines.</summary>
    public static PdfFont? Read(string path)
    {
        try
        {
            using (var file = new BinaryReader(File.OpenRead(path)))
            {
                if (file.ReadBytes(4) is not ([0, 1, 0, 0] or [(byte)'t', (byte)'r', (byte)'u', (byte)'e']))
                {
                    return null;
                }
            }

            var font = new PdfFont(path);
            font.Sized(TextMetrics.Size);
            return font;
        }
        catch (Exception fault) when (fault is not (IOException or UnauthorizedAccessException))
        {
            // The library reports a damaged font by whatever exception its parser meets.
            return null;
        }
    }

    public XFont Sized(double size) => new(typeface, size, new XPdfFontOptions(PdfFontEncoding.Unicode));

    /// <summary>The characters of a text that the font cannot draw.</summary>
    public IEnumerable<Rune> Missing(string text)
    {
        XFont font = Sized(TextMetrics.Size);
        return text.EnumerateRunes().Where(letter => GlyphHelper.GlyphIndexFromCodePoint(letter.Value, font) == 0);
    }
}
