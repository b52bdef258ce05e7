using System.Text;
using System.Text.RegularExpressions;

namespace ModelHost.Data;

/// <summary>A header whose headings are times.</summary>
/// <param name="Row">Its row in the grid: the lower one, if years stand above their months or quarters.</param>
/// <param name="Columns">The columns that have a time.</param>
/// <param name="Times">The time of each, without any prefix or flag.</param>
internal sealed partial record TimeHeader(int Row, int[] Columns, string[] Times)
{
    private const int Reach = 60;
    private const int FewestTimes = 3;

    /// <summary>Finds the header. Unless it is required, it must not look like a row of data.</summary>
    public static TimeHeader? Find(Grid grid, CellClassifier cells, bool required)
    {
        for (int row = 0; row < Math.Min(grid.RowCount - 1, grid.Kind == GridKind.Records ? 1 : Reach); row++)
        {
            TimeHeader header = Of(grid, row);
            header = required && header.Columns.Length < 2 ? OfStem(grid, row) : header;
            header = header.WithPeriodsBelow(grid) ?? header;
            if (header.Columns.Length >= (required ? 2 : FewestTimes) && header.HasNumbersBelow(grid, cells)
                && (required || header.IsPlausible(grid, cells)))
            {
                return header;
            }

            if (!required && cells.CountValues(grid, row) >= FewestTimes)
            {
                break;
            }
        }

        return null;
    }

    /// <summary>Finds a header that has no values under it, and that would pass for the only row of data.</summary>
    public static TimeHeader? FindBare(Grid grid, CellClassifier cells)
    {
        int Values(int row) => cells.Count(grid, row, CellKind.Number) + cells.Count(grid, row, CellKind.Time);
        int row = Enumerable.Range(0, Math.Min(grid.RowCount, Reach)).FirstOrDefault(row => Values(row) > 1, -1);
        if (row < 0 || Of(grid, row) is not { Columns.Length: > 1 } header)
        {
            return null;
        }

        bool HasNumbers(int below) =>
            Array.Exists(header.Columns, column => cells.Classify(grid[below, column]) == CellKind.Number);
        return header.Columns.Length >= Values(row)
            && (header.Columns.Length >= FewestTimes || !cells.IsValue(grid[row, 0]))
            && !Enumerable.Range(row + 1, grid.RowCount - row - 1).Any(HasNumbers) && header.IsPlausible(grid, cells)
                ? header
                : null;
    }

    /// <summary>Whether another row has the same headings, as the header of a further table would.</summary>
    public bool IsRepeatedIn(Grid grid, int row) =>
        Array.TrueForAll(Columns, column => grid[row, column].SequenceEqual(grid[Row, column]));

    private static TimeHeader Of(Grid grid, int row)
    {
        int[] columns = [.. Enumerable.Range(0, grid.Width(row)).Where(column => TimeOf(grid[row, column]) != null)];
        return new TimeHeader(row, columns, Array.ConvertAll(columns, column => TimeOf(grid[row, column])!));
    }

    // Headings such as gdp_1990 may as well be variables. Of several stems, the first is taken.
    private static TimeHeader OfStem(Grid grid, int row)
    {
        (int Column, Match Match)[] matches =
        [
            .. Enumerable.Range(0, grid.Width(row))
                .Select(column => (Column: column, Match: StemAndYear().Match(grid.Text(row, column))))
                .Where(heading => heading.Match.Success)
                .GroupBy(heading => heading.Match.Groups[1].Value + heading.Match.Groups[3].Value)
                .FirstOrDefault(stem => stem.Count() >= FewestTimes)?.ToArray() ?? [],
        ];
        return new TimeHeader(
            row, [.. matches.Select(one => one.Column)], [.. matches.Select(one => one.Match.Groups[2].Value)]);
    }

    [GeneratedRegex(@"^(\D*)((?:1[89]|20)[0-9]{2})(\D*)$")]
    private static partial Regex StemAndYear();

    // R writes X1990, the FAO Y1990, the IMF F1990, and the World Bank's DataBank 1990 [YR1990].
    private static string? TimeOf(ReadOnlySpan<byte> heading)
    {
        heading = heading.IndexOf(" ["u8) is > 0 and int bracket ? heading[..bracket] : ValueFlags.Strip(heading);
        heading = heading.EndsWith(".0"u8) ? heading[..^2] : heading;
        int prefix = heading.StartsWith("YR"u8) ? 2
            : heading is [(byte)'X' or (byte)'Y' or (byte)'F' or (byte)'_', >= (byte)'0' and <= (byte)'9', ..] ? 1
            : 0;
        ReadOnlySpan<byte> time = heading[prefix..];
        bool isTime = DateText.IsDate(time) || (prefix > 0 && time.Contains((byte)'.') && DateText.IsTime(time));
        return isTime ? Encoding.UTF8.GetString(time) : null;
    }

    // A year may be written over each of its periods, or only over the first.
    private TimeHeader? WithPeriodsBelow(Grid grid)
    {
        if (Columns.Length == 0 || !Array.TrueForAll(Times, time => time.Length == 4))
        {
            return null;
        }

        List<int> columns = [];
        List<string> times = [];
        string year = Times[0];
        for (int column = Columns[0]; column < grid.Width(Row + 1); column++)
        {
            year = TimeOf(grid[Row, column]) ?? year;
            if (TimeParts.IsNamedPeriod(grid[Row + 1, column]))
            {
                columns.Add(column);
                times.Add($"{year} {grid.Text(Row + 1, column)}");
            }
        }

        return columns.Count >= FewestTimes ? new TimeHeader(Row + 1, [.. columns], [.. times]) : null;
    }

    private bool HasNumbersBelow(Grid grid, CellClassifier cells)
    {
        ILookup<CellKind, int> kinds = InputTable.Sample(Row + 1, grid.RowCount)
            .SelectMany(row => Columns.Select(column => cells.Classify(grid[row, column])))
            .ToLookup(kind => kind, _ => 0);
        return kinds[CellKind.Time].Count() < kinds[CellKind.Number].Count() || kinds.All(
            kind => kind.Key == CellKind.Missing);
    }

    private bool IsPlausible(Grid grid, CellClassifier cells)
    {
        // Columns of flags may stand between the times. X1, X2... X2000 only count the columns.
        int named = Enumerable.Range(Columns[0], grid.Width(Row) - Columns[0]).Count(i => !grid[Row, i].IsEmpty);
        bool counts = Columns[0] > 0 && grid[Row, Columns[0] - 1] is [.., (byte)'9', (byte)'9'];
        if (counts || 4 * Columns.Length < named || Times.Distinct().Count() < Times.Length)
        {
            return false;
        }

        int written = Columns.Count(column => cells.Classify(grid[Row, column]) != CellKind.Number);
        return written >= FewestTimes || AreYearsRatherThanValues(grid, cells);
    }

    private bool AreYearsRatherThanValues(Grid grid, CellClassifier cells)
    {
        long[] numbers = [.. Times.Select(time => long.TryParse(time, out long number) ? number : 0)];
        long[] steps = [.. numbers.Skip(1).Zip(numbers, (later, earlier) => later - earlier)];
        bool namedAbove = Row > 0 && Columns.Where(column => cells.Classify(grid[Row - 1, column]) == CellKind.Text)
            .DistinctBy(column => grid.Text(Row - 1, column)).Count() == Columns.Length;
        if (numbers.Contains(0) || steps.DistinctBy(Math.Sign).Count() > 1
            || (namedAbove && grid.Kind != GridKind.Aligned))
        {
            return false;
        }

        bool even = steps.Distinct().Count() == 1;
        bool labelled = !cells.IsValue(grid[Row, 0]);
        bool alikeBelow = Row + 1 < grid.RowCount
            && 2 * Columns.Count(column => TimeOf(grid[Row + 1, column]) is not null) > Columns.Length;
        return alikeBelow || namedAbove ? even && labelled : even || labelled;
    }
}
