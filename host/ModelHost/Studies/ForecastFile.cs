using System.Text.RegularExpressions;
using ModelHost.Data;
using ModelHost.Tables;

namespace ModelHost.Studies;

/// <summary>A row of a file of forecasts. A text is null if the file lacks its column.</summary>
/// <param name="Line">Where the row stands.</param>
/// <param name="Origin">The last time that the forecaster knew.</param>
/// <param name="Step">The step, from 1.</param>
/// <param name="Figures">The numbers that it gives, by their columns: <c>mean</c>, <c>lo80</c> and so on.</param>
internal sealed record GivenForecast(int Line, string Origin, int Step, IReadOnlyDictionary<string, double> Figures)
{
    public required string? Model { get; init; }

    public required string? Series { get; init; }

    public required string? Variable { get; init; }

    /// <summary>The time that is forecast.</summary>
    public required string? Time { get; init; }

    public double? this[string column] => Figures.TryGetValue(column, out double figure) ? figure : null;
}

/// <summary>A table of forecasts made elsewhere, with the columns of backtest.csv. Others are passed over.</summary>
internal sealed partial class ForecastFile
{
    public const string Mean = "mean", Median = "median", Actual = "actual", Low = "lo", High = "hi";

    private const string Origin = "origin", Step = "step";

    private readonly string path;
    private readonly RecordFile file;
    private readonly List<string> header;
    private readonly Dictionary<string, double[]> figures;
    private readonly double[] steps;
    private readonly RecordTime[] origins;
    private readonly RecordTime[]? times;

    /// <exception cref="InputException">A column is missing, or a cell is unreadable.</exception>
    /// <exception cref="DataOptionException">An option does not suit the file.</exception>
    public ForecastFile(string path, DataOptions options, CancellationToken cancellation)
    {
        this.path = path;
        file = DataReader.ReadRecords(path, options, cancellation);
        header = [.. Enumerable.Range(0, Table.ColumnCount).Select(one => Table.Heading(one).ToLowerInvariant())];
        string[] figureColumns = [.. header.Where(name => FigureColumn().IsMatch(name))];
        CheckHeader(figureColumns);
        figures = figureColumns.ToDictionary(name => name, name => file.Numbers(header.IndexOf(name)));
        steps = file.Numbers(header.IndexOf(Step));
        origins = file.Times(header.IndexOf(Origin));
        times = ReadTimes();
    }

    public string Sha256 => file.Sha256;

    /// <summary>What the reader decided that could be wrong.</summary>
    public IReadOnlyList<string> Warnings => file.Warnings;

    private InputTable Table => file.Table;

    public bool Has(string column) => header.Contains(column);

    /// <summary>The forecasts, with their times written as the calendars of their series read them.</summary>
    /// <param name="calendarOf">The calendar of the series that a row names, if there is such a series.</param>
    /// <exception cref="InputException">A step or an interval is impossible.</exception>
    public GivenForecast[] Rows(Func<string?, SeriesCalendar?> calendarOf) =>
        [.. Enumerable.Range(0, Table.RowCount).Select(row => Read(row, calendarOf(Cell(row, "series"))))];

    [GeneratedRegex(@"^(mean|median|actual|(lo|hi|above-?)[0-9.]+)$")]
    private static partial Regex FigureColumn();

    // The other end of an interval: hi80 for lo80. Any other column is its own.
    private static string Partner(string column) =>
        column.StartsWith(Low, StringComparison.Ordinal) ? High + column[Low.Length..]
        : column.StartsWith(High, StringComparison.Ordinal) ? Low + column[High.Length..]
        : column;

    // The last day of a month, quarter or year stands for all of it, since nothing in it is still unknown.
    private static string Spell(RecordTime time, SeriesCalendar? calendar)
    {
        if (calendar is null or { Unit: TimeUnit.Number } or { AssumedYear: not null })
        {
            return time.Text;
        }

        int months = Instants.MonthsIn(calendar.Unit);
        return months > 0 && TimeRange.Parse(time.Iso, calendar.Unit, assumedYear: null) is { } span
            && Instants.Month(span.Last) / months is var period && Instants.Month(span.Start) / months == period
            && Instants.Month(span.Last + 1) / months > period
                ? new SeriesCalendar(calendar.Unit).Label(period)
                : time.Iso;
    }

    private void CheckHeader(string[] figureColumns)
    {
        if (Array.Find([Origin, Step, Mean], name => !header.Contains(name)) is { } missing)
        {
            throw Fault(
                $"the header lacks `{missing}`. A file of forecasts needs origin, step and mean, and this one has "
                + Phrase.List(Table.Names));
        }

        if (header.Find(name => name != "" && header.Count(name.Equals) > 1) is { } twice)
        {
            throw Fault($"two columns are named `{twice}`");
        }

        if (Array.Find(figureColumns, name => !header.Contains(Partner(name))) is { } end)
        {
            throw Fault($"the header has `{end}` and lacks `{Partner(end)}`. An interval needs both ends");
        }
    }

    // They serve only to check the origins, so a column that is no time is passed over.
    private RecordTime[]? ReadTimes()
    {
        try
        {
            return Has("time") ? file.Times(header.IndexOf("time")) : null;
        }
        catch (InputException)
        {
            return [.. Enumerable.Range(0, Table.RowCount).Select(row => Cell(row, "time")!).Select(Verbatim)];
        }

        static RecordTime Verbatim(string text) => new(text, text);
    }

    private GivenForecast Read(int row, SeriesCalendar? calendar)
    {
        int line = Table.Line(row);
        Dictionary<string, double> own = figures
            .Where(column => !double.IsNaN(column.Value[row]))
            .ToDictionary(column => column.Key, column => column.Value[row]);
        foreach (string low in own.Keys.Where(name => name.StartsWith(Low, StringComparison.Ordinal)))
        {
            if (own.TryGetValue(Partner(low), out double high) && own[low] > high)
            {
                throw Fault($"`{low}` ({Cell(row, low)}) is above `{Partner(low)}` ({Cell(row, Partner(low))})", line);
            }
        }

        if (steps[row] is < 1 or > int.MaxValue || !double.IsInteger(steps[row]))
        {
            string step = Cell(row, Step) is [_, ..] text ? text : "empty";
            throw Fault($"`step` is {step}. It counts the rows after the origin, from 1", line);
        }

        return new GivenForecast(line, Spell(origins[row], calendar), (int)steps[row], own)
        {
            Model = Cell(row, "model"),
            Series = Cell(row, "series"),
            Variable = Cell(row, "variable"),
            Time = times is null ? null : Spell(times[row], calendar),
        };
    }

    private string? Cell(int row, string name) =>
        header.IndexOf(name) is >= 0 and int column ? CellText.Unguard(Table.Text(row, column)).ToString() : null;

    private InputException Fault(string message, int line = 0) => new(new Place(path, line), message);
}
