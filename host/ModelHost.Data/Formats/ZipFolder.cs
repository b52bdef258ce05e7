using System.IO.Compression;

namespace ModelHost.Data;

/// <summary>Takes the table out of a zip archive, passing over the notes that agencies pack with it.</summary>
internal static class ZipFolder
{
    private static readonly string[] NoteNames = ["metadata", "readme", "license", "licence", "codebook", "citation"];
    private static readonly string[] NoteExtensions = [".md", ".pdf", ".htm", ".html", ".xml", ".doc", ".docx", ".png"];

    /// <summary>The contents of the table. A workbook, and any file that is no archive, is returned as it is.</summary>
    public static byte[] Unpack(byte[] bytes, ReadContext context)
    {
        if (bytes is not [(byte)'P', (byte)'K', 3, 4, ..])
        {
            return bytes;
        }

        try
        {
            using var archive = new ZipArchive(new MemoryStream(bytes));
            return archive.Entries.Any(entry => entry.Name.ToLowerInvariant() is "workbook.xml" or "workbook.bin")
                ? bytes
                : Extract(Choose(archive, context), context);
        }
        catch (Exception error) when (error is InvalidDataException or IOException or NotSupportedException)
        {
            throw context.Error("the zip archive or workbook is damaged, cut short or locked. Fetch or pack it again.");
        }
    }

    private static ZipArchiveEntry Choose(ZipArchive archive, ReadContext context)
    {
        if (archive.GetEntry("mimetype") is not null)
        {
            throw context.Error("this is an OpenDocument file, not an Excel workbook. Save it as xlsx or CSV.");
        }

        List<ZipArchiveEntry> files = [.. archive.Entries.Where(entry => entry.Name is [not '.', ..])];
        List<ZipArchiveEntry> tables = files.Count == 1 ? files : files.FindAll(entry => !IsNote(entry.Name));
        int number = tables.Count > 1 && int.TryParse(context.Sheet, out int given) ? given : 0;
        ZipArchiveEntry? asked = files.Find(entry => entry.FullName == context.Sheet)
            ?? files.Find(entry => entry.Name == context.Sheet) ?? tables.ElementAtOrDefault(number - 1);
        if (asked is not null)
        {
            context.Sheet = null;
            return asked;
        }

        string[] names = [.. (tables.Count > 0 ? tables : files).Select(entry => entry.FullName)];
        if (tables is [ZipArchiveEntry only])
        {
            context.Remarks.Guess($"the table is {Phrase.Quote(only.FullName)}", Phrase.Setting("sheet", names));
            return only;
        }

        throw names.Length == 0 ? context.Error("the zip archive is empty.")
            : context.Sheet is { } unknown
                ? new DataOptionException(nameof(DataOptions.Sheet), Spelling.Unknown("file", unknown, names))
            : context.Error(
                $"the zip archive holds {Phrase.List(names)}. "
                + $"Choose one, as in `{Phrase.Setting("sheet", names[..1])}`.");
    }

    private static bool IsNote(string name) =>
        NoteExtensions.Contains(Path.GetExtension(name), StringComparer.OrdinalIgnoreCase)
        || Array.Exists(NoteNames, note => name.Contains(note, StringComparison.OrdinalIgnoreCase));

    private static byte[] Extract(ZipArchiveEntry entry, ReadContext context)
    {
        if ((ulong)entry.Length > DataLimits.Bytes)
        {
            throw DataLimits.Exceeded(context.At(), DataLimits.Bytes, "bytes when unpacked");
        }

        byte[] contents = new byte[entry.Length];
        entry.CopyChecked(new MemoryStream(contents), context.Cancellation);
        return contents;
    }
}
