using System.Text;

namespace ModelHost.Data;

/// <summary>Records whose fields run together, so that only their publisher's notes say where each ends.</summary>
internal static class FixedWidth
{
    public const string Refusal =
        "these are records of fixed width, whose fields run together. Cut them into columns by the widths that their "
        + "publisher gives, as R's read.fwf or pandas' read_fwf does, and save them as CSV.";

    private const int PreviewBytes = 1 << 16, FewestLines = 3, LongField = 10;

    /// <summary>Whether nearly all lines are equally long, and spaces do not cut them into their values.</summary>
    public static bool Matches(byte[] text, CellClassifier cells)
    {
        string[] lines = Encoding.Latin1.GetString(text, 0, Math.Min(text.Length, PreviewBytes))
            .Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
        string[] records = lines.GroupBy(line => line.Length).MaxBy(same => same.Count())?.ToArray() ?? [];
        if (records.Length < Math.Max(FewestLines, 0.9 * lines.Length)
            || Array.Exists(records, record => record.AsSpan().ContainsAny(",;\t|")))
        {
            return false;
        }

        bool IsRunTogether(string field) => field.Count(char.IsAsciiDigit) >= LongField
            && cells.Classify(Encoding.Latin1.GetBytes(field)) == CellKind.Text;
        string[][] fields = Array.ConvertAll(records, line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        return fields.SelectMany(record => record).Any(IsRunTogether)
            && (fields[0].Length == 1 || fields.DistinctBy(record => record.Length).Count() > 1);
    }
}
