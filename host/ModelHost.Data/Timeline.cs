namespace ModelHost.Data;

/// <summary>Cuts each series of a table to <c>from</c> and <c>to</c>, and lays its rows on an even grid.</summary>
internal sealed class Timeline
{
    private const string Consecutive = "set `spacing: rows` to treat the rows as consecutive.";

    private readonly InputTable table;
    private readonly RowTimes times;
    private readonly ReadContext context;
    private readonly double from;
    private readonly double to;

    public Timeline(InputTable table, RowTimes times, ReadContext context)
    {
        this.table = table;
        this.times = times;
        this.context = context;
        from = Bound(context.Options.From, nameof(DataOptions.From))?.Start ?? double.NegativeInfinity;
        to = Bound(context.Options.To, nameof(DataOptions.To))?.Last ?? double.PositiveInfinity;
    }

    private bool HasTimes => !times.IsNone;

    /// <summary>Lays out one series. Null if it has no row between the bounds.</summary>
    /// <param name="series">Its rows.</param>
    /// <param name="withLater">Whether to keep the rows after <c>to</c>.</param>
    /// <param name="hasTarget">Whether a row has a value of some target.</param>
    /// <param name="hasValue">Whether it has one of some target or input.</param>
    public PlacedRows? Place(SeriesRows series, bool withLater, Predicate<int> hasTarget, Predicate<int> hasValue)
    {
        int first = CountBefore(series.Rows, from, orAt: false);
        int within = CountBefore(series.Rows, to, orAt: true) - first;
        if (within <= 0)
        {
            return null;
        }

        int count = withLater ? series.Rows.Length - first : within;
        int[] rows = count == series.Rows.Length ? series.Rows : series.Rows[first..(first + count)];
        if (!HasTimes)
        {
            return new PlacedRows(rows, within, TimeGrid.Consecutive(first, count));
        }

        if (context.Options.Spacing == RowSpacing.Rows)
        {
            _ = DistinctTimes(rows, hasValue);
            return new PlacedRows(rows, within, TimeGrid.Consecutive(0, count));
        }

        rows = new EmptyRows(times, context.Earlier).Remove(rows, hasTarget, hasValue);
        TimeGrid grid = TimeGrid.Of(DistinctTimes(rows, hasValue), times.Precision, context.Earlier);
        Check(grid, rows);
        SeriesCalendar axis = grid.Axis with { AssumedYear = times.AssumedYear, Zone = context.GuessedZone };
        return new PlacedRows(rows, CountBefore(rows, to, orAt: true), grid with { Axis = axis })
        {
            LeftOut = count - rows.Length,
        };
    }

    /// <summary>The error for bounds that leave no rows.</summary>
    public DataOptionException NoRows(SeriesRows series)
    {
        string span = HasTimes
            ? $"{Written(series.Rows[0])} to {Written(series.Rows[^1])}"
            : Phrase.Of($"1 to {series.Rows.Length}");
        bool late = CountBefore(series.Rows, from, orAt: false) == series.Rows.Length || context.Options.To is null;
        return new DataOptionException(
            late ? nameof(DataOptions.From) : nameof(DataOptions.To),
            $"`from` and `to` leave no rows. The data run from {span}.");
    }

    private TimeRange? Bound(string? text, string option) => text is null
        ? null
        : TimeRange.Parse(text, times.Precision, times.AssumedYear) ?? throw new DataOptionException(
            option,
            times.Precision == TimeUnit.Number
                ? $"{Phrase.Quote(text)} is not a number, as the times of these data are."
                : $"{Phrase.Quote(text)} is not a time. Write it like 1990, 1990-Q1, 1990-01 or 1990-01-31.");

    private int CountBefore(int[] rows, double bound, bool orAt)
    {
        int low = 0;
        int high = rows.Length;
        while (low < high)
        {
            int middle = (low + high) / 2;
            double time = HasTimes ? times.Values[rows[middle]] : middle + 1;
            (low, high) = time < bound || (orAt && time == bound) ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    private double[] DistinctTimes(int[] rows, Predicate<int> hasValue)
    {
        double[] values = GC.AllocateUninitializedArray<double>(rows.Length);
        for (int i = 0; i < rows.Length; i++)
        {
            values[i] = times.Values[rows[i]];
            if (i > 0 && values[i] == values[i - 1])
            {
                double[] observed = [.. rows.Where(row => hasValue(row)).Select(row => times.Values[row])];
                throw Repeated(Math.Min(rows[i - 1], rows[i]), Math.Max(rows[i - 1], rows[i]), observed);
            }
        }

        return values;
    }

    private InputException Repeated(int earlier, int later, double[] observed) => context.Error(
        Phrase.Of($"the time {Written(later)} is repeated from line {table.Line(earlier)}. ")
        + WayOut(earlier, later, observed),
        table.Line(later));

    private string WayOut(int earlier, int later, double[] observed)
    {
        int[] keys = SeriesKeys.OfRepeatedTimes(table, times);
        if (keys.Length > table.SeriesColumns.Length)
        {
            return $"If the file holds several series, set `{SeriesKeys.Setting(table, keys)}`.";
        }

        int period = Enumerable.Range(0, table.ColumnCount).Where(column => TimeNames.IsPeriod(table.Names[column]))
            .FirstOrDefault(column => !table[earlier, column].SequenceEqual(table[later, column]), -1);
        string cause = period < 0
            ? "Remove one of the rows, or name the columns that tell them apart under `time` or `series`."
            : $"Column {Phrase.Quote(table.Names[period])} tells the rows apart, but is no known part of a time.";
        bool mayChange = times is { Precision: TimeUnit.Millisecond, HasZone: false }
            && context.Options.TimeZone is null && observed.Length > 0
            && TimeGrid.TypicalStep(observed) <= Instants.Hour;
        string clocks = mayChange && ClockChanges.ZoneThatRepeats(times.Values[later], observed) is { } zone
            ? $" If the clocks went back, name the zone, as in `time-zone: {zone}`."
            : "";
        return $"{cause}{clocks} If the rows are consecutive times, set `time: none`.";
    }

    private void Check(TimeGrid grid, int[] rows)
    {
        if (grid.Misfit >= 0)
        {
            throw context.Error(
                $"the time {Written(rows[grid.Misfit])} does not fit the other rows, which come "
                + $"{CalendarUnit.Describe(grid.Axis)}. Correct it, or {Consecutive}",
                table.Line(rows[grid.Misfit]));
        }

        double length = (double)grid.Times[^1] - grid.Times[0] + 1;
        if (length > Math.Min(DataLimits.Rows, (DataLimits.GapsPerRow + 1.0) * rows.Length))
        {
            int after = Enumerable.Range(1, rows.Length - 1).MaxBy(i => (double)grid.Times[i] - grid.Times[i - 1]);
            int suspect = after > rows.Length / 2 ? after : after - 1;
            throw context.Error(
                $"the time jumps from {Written(rows[after - 1])} to {Written(rows[after])}, though rows come "
                + Phrase.Of($"{CalendarUnit.Describe(grid.Axis)}. That leaves {length - rows.Length:N0} holes among ")
                + $"{Phrase.Count(rows.Length, "row")}. Correct it, set `from` or `to`, or {Consecutive}",
                table.Line(rows[suspect]));
        }
    }

    private string Written(int row) => Phrase.Quote(times.Columns.Length == 0
        ? Phrase.Of($"{Instants.Date(times.Values[row]):O}")
        : string.Join(' ', times.Columns.Select(column => table.Text(row, column))));
}

/// <summary>Where the rows of one series fall in time.</summary>
/// <param name="Rows">The rows of the table, in order.</param>
/// <param name="Within">How many of them are not after <c>to</c>.</param>
/// <param name="Grid">The time of each.</param>
internal sealed record PlacedRows(int[] Rows, int Within, TimeGrid Grid)
{
    /// <summary>How many empty rows were left out, because the series has no such time.</summary>
    public int LeftOut { get; init; }
}
