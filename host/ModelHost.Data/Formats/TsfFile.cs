using System.Text;

namespace ModelHost.Data;

/// <summary>
/// Reads the .tsf files of the Monash forecasting archive. After a header of @ lines, each line is a series: its
/// attributes, parted by colons, and then its values, parted by commas.
/// </summary>
internal sealed class TsfFile(ReadContext context)
{
    private readonly List<string> attributes = [];
    private readonly List<double> times = [];
    private readonly HashSet<string> names = [];
    private int start = -1;
    private (string Name, int Line) frequency = ("", 0);

    public static bool Matches(byte[] text)
    {
        foreach (Range range in text.AsSpan().SplitAny("\r\n"u8))
        {
            if (text.AsSpan(range).Trim((byte)' ') is [not (byte)'#', ..] line)
            {
                return line.StartsWith("@relation "u8) || line.StartsWith("@attribute "u8);
            }
        }

        return false;
    }

    public static TableDraft Read(byte[] text, ReadContext context) =>
        new TsfFile(context).Read(new TextSplitter(text, TextSplitter.None, context).Split(skip: 0));

    private TableDraft Read(Grid lines)
    {
        int first = ReadHeader(lines);
        int[] keys = Keys();
        (TimeUnit unit, double step) = start < 0 || context.Options.Time is ["none"] ? (TimeUnit.Number, 0) : Step();
        Grid grid = new(GridKind.Records, context);
        for (int row = first; row < lines.RowCount; row++)
        {
            string[] fields = lines.Text(row, 0).Split(':');
            int line = lines.Line(row);
            if (fields.Length != attributes.Count + 1)
            {
                string needed = Phrase.Count(attributes.Count, "attribute");
                throw context.Error($"a series needs {needed} and then its values, parted by colons.", line);
            }

            string name = keys.Length == 0
                ? Phrase.Of($"{row - first + 1}")
                : string.Join('/', keys.Select(i => fields[i]));
            int count = names.Add(name)
                ? AddValues(grid, name, Encoding.UTF8.GetBytes(fields[^1]), line)
                : throw context.Error(
                    $"two series are called {Phrase.Quote(name)}. List attributes that differ in `series`.", line);
            if (unit != TimeUnit.Number)
            {
                AddTimes(fields[start], count, unit, step, line);
            }
        }

        int[] rows = grid.RowCount > 0
            ? [.. Enumerable.Range(0, grid.RowCount)]
            : throw context.Error("this .tsf file has no series after a line @data.");
        var table = new InputTable(grid, rows, ["series", WideTable.ValueName], context) { SeriesColumns = [0] };
        return new TableDraft(table, new RowTimes([.. times], unit, []) { HasZone = true });
    }

    // Returns the first row of data.
    private int ReadHeader(Grid lines)
    {
        for (int row = 0; row < lines.RowCount; row++)
        {
            switch (lines.Text(row, 0).Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries))
            {
                case ["@attribute", string name, string type]:
                    start = type == "date" && start < 0 ? attributes.Count : start;
                    attributes.Add(name);
                    break;
                case ["@frequency", string name]:
                    frequency = (name, lines.Line(row));
                    break;
                case ["@data"]:
                    return row + 1;
            }
        }

        return lines.RowCount;
    }

    private int[] Keys() => context.Options.Series.Count == 0
        ? [.. Enumerable.Range(0, attributes.Count).Where(i => i != start).Take(1)]
        : [.. context.Options.Series.Select(Attribute)];

    private int Attribute(string name) => attributes.IndexOf(name) is >= 0 and int index
        ? index
        : throw new DataOptionException(nameof(DataOptions.Series), Spelling.Unknown("attribute", name, attributes));

    // Units shorter than a month also need their step, in milliseconds.
    private (TimeUnit Unit, double Step) Step() => frequency.Name.Split('_') switch
    {
        ["yearly"] => (TimeUnit.Year, 0),
        ["quarterly"] => (TimeUnit.Quarter, 0),
        ["monthly"] => (TimeUnit.Month, 0),
        ["weekly"] => (TimeUnit.Day, 7 * Instants.Day),
        ["daily"] => (TimeUnit.Day, Instants.Day),
        ["hourly"] => (TimeUnit.Millisecond, Instants.Hour),
        ["half", "hourly"] => (TimeUnit.Millisecond, Instants.Hour / 2),
        ["minutely"] => (TimeUnit.Millisecond, Instants.Minute),
        [var n, "hours"] when Count(n) is int count => (TimeUnit.Millisecond, count * Instants.Hour),
        [var n, "minutes"] when Count(n) is int count => (TimeUnit.Millisecond, count * Instants.Minute),
        [var n, "seconds"] when Count(n) is int count => (TimeUnit.Millisecond, count * Instants.Second),
        _ => throw context.Error(
            $"the @frequency {Phrase.Quote(frequency.Name)} is not one like monthly or 10_minutes. "
            + "Correct it, or set `time: none` to count the values.",
            frequency.Line),
    };

    private static int? Count(string text) => int.TryParse(text, out int count) && count > 0 ? count : null;

    private static int AddValues(Grid grid, string name, ReadOnlySpan<byte> values, int line)
    {
        int count = 0;
        foreach (Range value in values.Split((byte)','))
        {
            if (count++ == 0)
            {
                grid.AddValue(name.Length > 0 ? name : "NA");
            }
            else
            {
                grid.AddSameAsAbove();
            }

            grid.Add(values[value]);
            grid.EndRow(line);
        }

        return count;
    }

    private void AddTimes(string written, int count, TimeUnit unit, double step, int line)
    {
        // The time of day is written 00-00-00, since colons part the attributes.
        string stamp = written.Split(' ') is [var date, var clock] ? $"{date} {clock.Replace('-', ':')}" : written;
        double first = DateText.Parse(Encoding.UTF8.GetBytes(stamp), DateFormat.YearFirst).Instant;
        int months = Instants.MonthsIn(unit);
        times.AddRange(Enumerable.Range(0, count).Select(i =>
            months == 0 ? first + (i * step) : Instants.OfMonth(((Instants.Month(first) / months) + i) * months)));
        if (!(first >= 0 && times[^1] <= Instants.OfDate(Instants.LastYear, 12, 31)))
        {
            throw context.Error(
                $"a series from {Phrase.Quote(written)} does not fit the calendar. Correct it, or set `time: none`.",
                line);
        }
    }
}
