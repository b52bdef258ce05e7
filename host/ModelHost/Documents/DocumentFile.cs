using System.Text;

namespace ModelHost.Documents;

/// <summary>Reads the text of a study or a plugins.json, however an editor saved it.</summary>
internal static class DocumentFile
{
    public static string ReadText(string path)
    {
        byte[] bytes;
        try
        {
            bytes = Directory.Exists(path) ? throw new InputException(new Place(path), "this is a folder, not a file")
                : !File.Exists(path) ? throw new InputException(new Place(path), "there is no such file")
                : new FileInfo(path).Length > Limits.StudyBytes
                ? throw new InputException(new Place(path), $"it passes the limit of {Limits.StudyBytes >> 20} MB")
                : File.ReadAllBytes(path);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new InputException(new Place(path), $"it cannot be read: {fault.Message}");
        }

        // The first character of a document is ASCII, so a zero byte beside it marks UTF-16 that has no mark.
        Encoding encoding = bytes switch
        {
            [not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => Encoding.UTF8,
        };
        using var reader = new StreamReader(new MemoryStream(bytes), encoding, detectEncodingFromByteOrderMarks: true);
        string text = reader.ReadToEnd().ReplaceLineEndings("\n").TrimEnd('\x1A');

        // Text pasted from a web page brings no-break spaces, which look like any other and are not spaces to YAML.
        text = text.Replace('\u00A0', ' ');
        RefuseUndecodable(text, path);
        return WithoutFence(text);
    }

    // A study copied from a manual or a chat may bring its code fence. Its lines are emptied, so no other moves.
    private static string WithoutFence(string text) => text.StartsWith("```", StringComparison.Ordinal)
        ? string.Join('\n', text.Split('\n').Select(line => line is ['`', '`', '`', ..] ? "" : line))
        : text;

    // A code page is harmless in a comment. In a name it would be a guess.
    private static void RefuseUndecodable(string text, string path)
    {
        foreach ((int index, string line) in text.Split('\n').Index())
        {
            int column = line.IndexOf('\uFFFD', StringComparison.Ordinal);
            if (column >= 0 && !(" " + line[..column]).Contains(" #", StringComparison.Ordinal))
            {
                throw new InputException(new Place(path, index + 1, column + 1), "this is not UTF-8. Save it as UTF-8");
            }
        }
    }
}
