using System.Text;
using System.Text.Unicode;

namespace ModelHost.Data;

/// <summary>Turns a text file in any encoding into UTF-8 with no byte-order mark.</summary>
internal static class TextDecoder
{
    private const string WesternCodePage = "windows-1252";

    public static byte[] ToUtf8(byte[] bytes, ReadContext context)
    {
        Encoding encoding = context.Options.Encoding is { } name ? Named(name) : Guess(bytes, context.Remarks);
        byte[] utf8 = encoding is UTF8Encoding ? bytes : Encoding.Convert(encoding, Encoding.UTF8, bytes);
        if (utf8.AsSpan().Contains((byte)0))
        {
            throw context.Error("this is not text, an Excel workbook or Parquet. Save the table as one of those.");
        }

        return utf8 is [0xEF, 0xBB, 0xBF, ..] ? utf8[3..] : utf8;
    }

    private static Encoding Guess(byte[] bytes, Remarks remarks)
    {
        Encoding? unicode = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : null,
        };
        if (unicode is not null)
        {
            remarks.Guess("the file is Unicode text", $"encoding: {unicode.WebName}");
            return unicode;
        }

        remarks.Warn($"the file is not UTF-8 and was read as {WesternCodePage}. If names look wrong, set `encoding`.");
        return Named(WesternCodePage);
    }

    private static Encoding Named(string name)
    {
        try
        {
            return name.ToLowerInvariant() switch
            {
                "utf8" => Encoding.UTF8,
                "utf16" => Encoding.Unicode,
                ['c', 'p', '1', '2', '5', _] => Named($"windows-{name[2..]}"),
                _ => CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name),
            };
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            string[] common = ["utf-8", "utf-16", "latin1", "windows-1250", "windows-1251", WesternCodePage];
            throw new DataOptionException(nameof(DataOptions.Encoding), Spelling.Unknown("encoding", name, common));
        }
    }
}
