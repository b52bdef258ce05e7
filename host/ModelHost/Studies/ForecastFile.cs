using System.Globalization;
using System.Security.Cryptography;
using System.Text.RegularExpressions;
using ModelHost.Tables;
using nietras.SeparatedValues;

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

/// <summary>A CSV file of forecasts made elsewhere, with the columns of backtest.csv. Others are passed over.</summary>
internal sealed partial class ForecastFile
{
    public const string Mean = "mean", Median = "median", Actual = "actual", Low = "lo", High = "hi";

    private const string Origin = "origin", Step = "step";

    private readonly string path;
    private readonly List<string> header = [];
    private readonly string[] figureColumns;
    private readonly List<GivenForecast> rows = [];

    /// <exception cref="InputException">A column is missing, or a cell is unreadable.</exception>
    public ForecastFile(string path)
    {
        this.path = path;
        byte[] bytes = File.ReadAllBytes(path);
        Sha256 = Convert.ToHexStringLower(SHA256.HashData(bytes));
        using SepReader csv = new SepReaderOptions
        {
            HasHeader = false,
            Unescape = true,
            Trim = SepTrim.All,
            DisableColCountCheck = true,
        }.From(new StreamReader(new MemoryStream(bytes)));
        for (int column = 0, count = csv.MoveNext() ? csv.Current.ColCount : 0; column < count; column++)
        {
            header.Add(csv.Current[column].ToString().ToLowerInvariant());
        }

        figureColumns = [.. header.Where(name => FigureColumn().IsMatch(name))];
        CheckHeader();
        foreach (SepReader.Row row in csv)
        {
            if (!row.Span.IsWhiteSpace())
            {
                rows.Add(Read(row[..].ToStringsArray(), row.LineNumberFrom));
            }
        }
    }

    public string Sha256 { get; }

    public IReadOnlyList<GivenForecast> Rows => rows;

    [GeneratedRegex(@"^(mean|median|actual|(lo|hi|above-?)[0-9.]+)$")]
    private static partial Regex FigureColumn();

    // The other end of an interval: hi80 for lo80. Any other column is its own.
    private static string Partner(string column) =>
        column.StartsWith(Low, StringComparison.Ordinal) ? High + column[Low.Length..]
        : column.StartsWith(High, StringComparison.Ordinal) ? Low + column[High.Length..]
        : column;

    private void CheckHeader()
    {
        if (Array.Find([Origin, Step, Mean], name => !header.Contains(name)) is { } missing)
        {
            throw Fault(1, $"the header lacks `{missing}`. A CSV file of forecasts needs origin, step and mean");
        }

        if (header.Find(name => name != "" && header.Count(name.Equals) > 1) is { } twice)
        {
            throw Fault(1, $"two columns are named `{twice}`");
        }

        if (Array.Find(figureColumns, name => !header.Contains(Partner(name))) is { } end)
        {
            throw Fault(1, $"the header has `{end}` and lacks `{Partner(end)}`. An interval needs both ends");
        }
    }

    private GivenForecast Read(string[] cells, int line)
    {
        if (cells.Length != header.Count)
        {
            throw Fault(line, $"this row has {cells.Length} cells, and the header has {header.Count}");
        }

        string? Cell(string name) =>
            header.IndexOf(name) is >= 0 and int column ? CellText.Unguard(cells[column]).ToString() : null;

        Dictionary<string, double> figures = figureColumns
            .Where(name => Cell(name) is not ("" or "NA" or "NaN" or "nan"))
            .ToDictionary(name => name, name => Number(Cell(name)!, name, line));
        foreach (string low in figures.Keys.Where(name => name.StartsWith(Low, StringComparison.Ordinal)))
        {
            if (figures.TryGetValue(Partner(low), out double high) && figures[low] > high)
            {
                throw Fault(line, $"`{low}` ({Cell(low)}) is above `{Partner(low)}` ({Cell(Partner(low))})");
            }
        }

        double step = Number(Cell(Step)!, Step, line);
        if (step is < 1 or > int.MaxValue || !double.IsInteger(step))
        {
            throw Fault(line, $"`step` is {Cell(Step)}. It counts the rows after the origin, from 1");
        }

        return new GivenForecast(line, Cell(Origin)!, (int)step, figures)
        {
            Model = Cell("model"),
            Series = Cell("series"),
            Variable = Cell("variable"),
            Time = Cell("time"),
        };
    }

    private double Number(string text, string column, int line) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && double.IsFinite(number)
            ? number
            : throw Fault(line, $"`{column}` must be a finite number, such as 1.5, and not '{text}'");

    private InputException Fault(int line, string message) => new(new Place(path, line), message);
}
