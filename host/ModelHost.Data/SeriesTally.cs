namespace ModelHost.Data;

/// <summary>
/// Counts what was done to the series of a file, so that ten thousand of them need only a few remarks.
/// </summary>
internal sealed class SeriesTally
{
    private const string Smoothed =
        " That inflates autocorrelation and shrinks the noise, so tests and intervals will be too sure.";

    private readonly Count gaps = new();
    private readonly Count holes = new();
    private readonly Count strays = new();
    private long trimmedRows;
    private long emptyRows;
    private long movedRows;
    private long interpolatedRows;

    /// <summary>The series that had no values to use.</summary>
    public List<string> Empty { get; } = [];

    public long Rows { get; private set; }

    /// <summary>Counts one series.</summary>
    /// <param name="series">The series.</param>
    /// <param name="placed">Its rows in the file.</param>
    /// <param name="trimmed">How many of those were dropped from its ends.</param>
    public void Add(TimeSeries series, PlacedRows placed, int trimmed)
    {
        Rows += series.Data.Length;
        trimmedRows += trimmed;
        emptyRows += placed.LeftOut;
        movedRows += placed.Grid.Moved;
        interpolatedRows += series.Interpolated.Count;
        foreach (int day in series.Time.StrayDays ?? [])
        {
            strays.Add(series, (int)(series.Time.Pattern!.Value.Position(day) - series.Data.Start));
        }

        if (HasHoles(series))
        {
            CountHoles(series);
        }
    }

    public void Report(List<TimeSeries> built, ReadContext context)
    {
        Remarks remarks = context.Remarks;
        TimeSeries first = built[0];
        string span = $"from {first.Time.Label(first.Data.Start)} to "
            + first.Time.Label(first.Data.Start + first.Observed - 1);
        string subject = built.Count == 1
            ? "the series has"
            : Phrase.Of($"there are {built.Count:N0} series, and the first has");
        remarks.Guess(
            $"{subject} {Phrase.Count(first.Observed, "row")}, {CalendarUnit.Describe(first.Time)} {span}",
            context.Options.Spacing == RowSpacing.Time ? "spacing: time" : "spacing: rows");

        WarnOf(remarks, trimmedRows, "missing values were trimmed from the start or end");
        WarnOf(remarks, emptyRows, "times with no value that lie outside the even spacing were left out");
        WarnOf(remarks, movedRows, "times a little off the even spacing were moved onto it");
        WarnOf(remarks, interpolatedRows, "holes were filled in by interpolation", Smoothed);
        if (strays.Rows > 0)
        {
            remarks.Warn(
                $"the series has {Phrase.Count(strays.Rows, "row")} on a day of the week that it otherwise skips, "
                + $"first {strays.First}. Such a row is kept, and shifts a weekly season. "
                + "Remove it if that season matters.");
        }

        if (gaps.Rows > 0 && !context.Options.Interpolate)
        {
            remarks.Warn(
                $"the file skips {Phrase.Count(gaps.Rows, "time")}, first {gaps.First}. No lag reaches across a gap, "
                + "unless you set `interpolate: true` or `spacing: rows`.");
        }

        if (holes.Rows > 0)
        {
            remarks.Warn(
                $"values are missing in {Phrase.Count(holes.Rows, "row")}, first {holes.First}. Rows that need them "
                + (context.Options.Interpolate ? "are left out." : "are left out, or set `interpolate: true`."));
        }

        if (Empty.Count > 0)
        {
            remarks.Warn($"series with no values to use were left out: {Phrase.List(Empty)}.");
        }
    }

    private static void WarnOf(Remarks remarks, long rows, string what, string consequence = "")
    {
        if (rows > 0)
        {
            remarks.Warn($"{what}, in {Phrase.Count(rows, "row")}.{consequence}");
        }
    }

    private static bool HasHoles(TimeSeries series)
    {
        int column = 0;
        while (column < series.Data.Names.Count && !series.Data[column].Span[..series.Observed].Contains(double.NaN))
        {
            column++;
        }

        return column < series.Data.Names.Count;
    }

    private void CountHoles(TimeSeries series)
    {
        for (int row = 0; row < series.Observed; row++)
        {
            int column = 0;
            while (column < series.Data.Names.Count && !double.IsNaN(series.Data[column].Span[row]))
            {
                column++;
            }

            if (column < series.Data.Names.Count)
            {
                (series.PlaceOf(row).Line == 0 ? gaps : holes).Add(series, row);
            }
        }
    }

    private sealed class Count
    {
        public long Rows { get; private set; }

        public string? First { get; private set; }

        public void Add(TimeSeries series, int row)
        {
            Rows++;
            First ??= $"at {series.Time.Label(series.Data.Start + row)}"
                + (series.Name.Length > 0 ? $" in series {Phrase.Quote(series.Name)}" : "");
        }
    }
}
