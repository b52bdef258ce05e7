using System.Buffers;
using System.Buffers.Text;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using ModelHost.Data;

namespace ModelHost.Results;

/// <summary>
/// Builds rows of one table as UTF-8. A job's rows are final bytes, so that merging jobs is concatenation and a
/// resumed or sharded run equals a plain one.
/// </summary>
internal sealed class Rows(Table table)
{
    private const int LargestChunk = 1 << 16;
    private const int LongestNumber = 48;

    private static readonly SearchValues<char> Quotable = SearchValues.Create(",;\"\r\n\t");

    private readonly List<ReadOnlyMemory<byte>> full = [];
    private byte[] chunk = new byte[256];
    private int used;
    private int cell;
    private (string Series, string Model, string Variable, byte[] Bytes)? key;

    public Table Table => table;

    public IEnumerable<ReadOnlyMemory<byte>> Chunks => full.Append(chunk.AsMemory(0, used));

    /// <summary>Undoes the apostrophe that keeps a spreadsheet from running a cell.</summary>
    public static string Unguard(string text) => text.StartsWith('\'') ? text[1..] : text;

    /// <summary>Starts a row with the three columns that every table has.</summary>
    public Rows Start(string series, string model, string variable)
    {
        if (key is not var (s, m, v, _) || (s, m, v) != (series, model, variable))
        {
            key = (series, model, variable, Encoding.UTF8.GetBytes(
                $"{Escape(series)},{Escape(model)},{Escape(variable)}"));
        }

        cell = 0;
        key.Value.Bytes.CopyTo(Reserve(key.Value.Bytes.Length));
        used += key.Value.Bytes.Length;
        return this;
    }

    public Rows Text(string? text)
    {
        string escaped = Escape(text ?? "");
        Span<byte> space = Cell(Encoding.UTF8.GetMaxByteCount(escaped.Length));
        used += Encoding.UTF8.GetBytes(escaped, space);
        return this;
    }

    /// <summary>Writes the shortest digits that read back as the same number, or nothing for null.</summary>
    /// <exception cref="ModelException">The number is not finite.</exception>
    public Rows Number(double? value)
    {
        Span<byte> space = Cell(LongestNumber);
        if (value is double number)
        {
            // Adding zero turns -0 into 0.
            Utf8Formatter.TryFormat(
                double.IsFinite(number) ? number + 0.0 : throw NotFinite(number), space, out int length);
            used += length;
        }

        return this;
    }

    public Rows Time(SeriesCalendar axis, long time)
    {
        Span<byte> space = Cell(LongestNumber);
        used += axis.Format(time, space);
        return this;
    }

    public Rows Numbers(params ReadOnlySpan<double?> values)
    {
        foreach (double? value in values)
        {
            Number(value);
        }

        return this;
    }

    public Rows Summary(ForecastSummary summary) => Numbers(summary.Mean, summary.Median)
        .Numbers(summary.Interval80?.From, summary.Interval80?.To, summary.Interval95?.From, summary.Interval95?.To);

    public Rows Finding(Finding finding) =>
        Text(finding.Check).Text(finding.Verdict).Number(finding.Value).Text(finding.Detail);

    public void End()
    {
        Reserve(1)[0] = (byte)'\n';
        used++;
    }

    /// <summary>A text as a CSV cell that a spreadsheet will not run.</summary>
    public static string Escape(string text)
    {
        bool runsInExcel = text is ['=' or '+' or '-' or '@' or '\t' or '\r' or '\'', ..]
            && !(double.TryParse(
                text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number));
        text = runsInExcel ? $"'{text}" : text;
        return text.AsSpan().ContainsAny(Quotable)
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;
    }

    private ModelException NotFinite(double number) => new(FormattableString.Invariant(
        $"`{table.Columns.Split(',')[cell - 1]}` in {table.FileName} came out as {number}"));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<byte> Cell(int length)
    {
        Span<byte> space = Reserve(length + 1);
        space[0] = (byte)',';
        used++;
        cell++;
        return space[1..];
    }

    private Span<byte> Reserve(int length)
    {
        if (chunk.Length - used < length)
        {
            full.Add(chunk.AsMemory(0, used));
            chunk = GC.AllocateUninitializedArray<byte>(Math.Max(length, Math.Min(4 * chunk.Length, LargestChunk)));
            used = 0;
        }

        return chunk.AsSpan(used);
    }
}
