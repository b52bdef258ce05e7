using System.Globalization;
using ModelHost.Data;
using ModelHost.Studies;

namespace ModelHost.Evaluation;

/// <summary>Matches forecasts from a file with the origins of a backtest by their times, and scores them.</summary>
internal sealed class ImportedBacktest(
    ImportPlan plan, TimeSeries series, BacktestSection backtest, Scoring scoring, ForecastFigures figures)
{
    private readonly int firstOrigin = (int)Folds.FirstRow(backtest, series)! - 1;
    private readonly ForecastScorer scorer = new(series, scoring, figures);

    private string Origins => $"{Label(firstOrigin)} to {Label(series.Observed - 2)}";

    /// <returns>The scored forecasts, and a finding for each kind of those that were not.</returns>
    /// <exception cref="ModelException">None can be scored, or the file's times contradict its origins.</exception>
    public (FoldResult<ScoredForecast> Scored, IReadOnlyList<Finding> Findings) Run()
    {
        (GivenForecast Row, ForecastCell? Cell)[] located =
            [.. plan.Forecasts[series.Name].Select(row => (row, Locate(row)))];
        ILookup<ForecastCell?, GivenForecast> given = located
            .Where(one => one.Row[ForecastFile.Mean] is not null)
            .ToLookup(one => one.Cell, one => one.Row);
        ForecastCell[] wanted = [.. WantedCells()];
        (ForecastCell Cell, GivenForecast Row)[] matched =
            [.. wanted.Where(cell => Agree(given[cell])).Select(cell => (cell, given[cell].First()))];
        Finding[] findings =
        [
            .. Report("missing", wanted.Where(cell => !given.Contains(cell)), Describe, "that the backtest asks for"),
            .. Report(
                "repeated",
                wanted.Where(cell => given[cell].Count() > 1),
                cell => $"lines {string.Join(" and ", given[cell].Take(2).Select(row => row.Line))}",
                "(equal ones count once, and unequal ones not at all)"),
            .. Report(
                "foreign",
                given[null],
                row => $"line {row.Line}: origin {row.Origin}, step {row.Step}",
                $"(outside the backtest's targets, its origins {Origins} or its {backtest.Horizon} steps)"),
            .. Report(
                "foreign",
                plan.OfOtherSeries,
                row => $"line {row.Line}: '{row.Series}'",
                "(of a series that the data lack)"),
            .. Report(
                "suspect",
                matched.Where(one => HasOtherActual(one.Row, one.Cell)),
                one => $"line {one.Row.Line}",
                "(their `actual` is not the data's value, so check their scale)"),
        ];
        if (matched.Length == 0)
        {
            throw new ModelException($"nothing can be scored: {string.Join("; ", findings.Select(one => one.Detail))}");
        }

        ScoredForecast[] scored = [.. matched.Select(one => Score(one.Row, one.Cell))];
        return (new FoldResult<ScoredForecast>(scored, new Tally(), new Tally()), findings);
    }

    private static bool Agree(IEnumerable<GivenForecast> rows) =>
        rows.Any() && rows.All(row => row.Figures.SequenceEqual(rows.First().Figures));

    private static Dictionary<double, Interval> IntervalsOf(GivenForecast row)
    {
        Dictionary<double, Interval> intervals = [];
        foreach ((string column, double low) in row.Figures)
        {
            if (column.StartsWith(ForecastFile.Low, StringComparison.Ordinal)
                && double.TryParse(column[ForecastFile.Low.Length..], CultureInfo.InvariantCulture, out double level)
                && row[ForecastFile.High + column[ForecastFile.Low.Length..]] is double high)
            {
                intervals[level] = new Interval(low, high);
            }
        }

        return intervals;
    }

    private IEnumerable<Finding> Report<T>(string verdict, IEnumerable<T> cases, Func<T, string> place, string meaning)
    {
        T[] all = [.. cases];
        if (all.Length > 0)
        {
            string count = $"{all.Length} {verdict} forecast{(all.Length > 1 ? "s" : "")}";
            yield return new Finding(
                ImportPlan.Key, verdict, all.Length, $"{plan.Input.Path}: {count} {meaning}, first at {place(all[0])}");
        }
    }

    // The forecasts that a fitted model would be scored on.
    private IEnumerable<ForecastCell> WantedCells() =>
        from origin in Folds.Origins(backtest, series)
        where !series.Interpolated.Contains(origin)
        from target in Enumerable.Range(0, series.Data.TargetCount)
        from step in Enumerable.Range(1, Math.Min(backtest.Horizon, series.Observed - 1 - origin))
        let cell = new ForecastCell(origin, target, step)
        where !double.IsNaN(ActualOf(cell)) && !series.Interpolated.Contains(origin + step)
        select cell;

    private ForecastCell? Locate(GivenForecast row)
    {
        int target = string.IsNullOrEmpty(row.Variable) && series.Data.TargetCount == 1
            ? 0
            : series.Data.Names.Take(series.Data.TargetCount).ToList().IndexOf(row.Variable!);
        if (target < 0 || row.Step > backtest.Horizon
            || RowOf(row.Origin) is not long origin || origin < firstOrigin || origin >= series.Observed)
        {
            return null;
        }

        // Taking the first time that is forecast for the origin is a common slip, which shifts every forecast.
        return row.Time is null || RowOf(row.Time) is not long time || time == origin + row.Step
            ? new ForecastCell((int)origin, target, row.Step)
            : throw new ModelException(
                $"{plan.Input.Path}:{row.Line}: step {row.Step} from {row.Origin} is {Label(origin + row.Step)}, but "
                + $"`time` is {row.Time}. The origin is the last time that the forecaster knew");
    }

    // A time between two rows is none of them, unless the data too date a period by a day within it.
    private long? RowOf(string text)
    {
        SeriesCalendar calendar = series.Time;
        double? StartOf(string time) => TimeRange.Parse(time, calendar.Unit, calendar.AssumedYear)?.Start;
        double tolerance = calendar.Unit == TimeUnit.Number ? 0.01 * calendar.Step : 0;
        bool IsAt(long time) => StartOf(calendar.Label(time)) - StartOf(text) is double gap
            && Math.Abs(gap) <= tolerance;
        return !calendar.TryLocate(text, out long next) ? null
            : calendar.DatedWithin || IsAt(next) ? next - series.Data.Start
            : IsAt(next - 1) ? next - 1 - series.Data.Start
            : null;
    }

    private string Label(long row) => series.Time.Label(series.Data.Start + row);

    private string Describe(ForecastCell cell) => $"origin {Label(cell.Origin)}, step {cell.Step}"
        + (series.Data.TargetCount > 1 ? $" of {series.Data.Names[cell.Target]}" : "");

    private double ActualOf(ForecastCell cell) => series.Data[cell.Target].Span[cell.Origin + cell.Step];

    // The file may have rounded it, so 1% is allowed.
    private bool HasOtherActual(GivenForecast row, ForecastCell cell) => row[ForecastFile.Actual] is double stated
        && Math.Abs(stated - ActualOf(cell)) > 0.01 * Math.Abs(ActualOf(cell));

    private ScoredForecast Score(GivenForecast row, ForecastCell cell)
    {
        // A forecast of one number is judged by that number in every score of a point.
        double mean = row.Figures[ForecastFile.Mean];
        IEnumerable<string> columns = figures.Levels
            .SelectMany(_ => new[] { ForecastFile.Low, ForecastFile.High }, (level, end) => (Stem: end, Figure: level))
            .Concat(figures.Above.Select(value => (Stem: "above", Figure: value)))
            .Select(column => ForecastFigures.Column(column.Stem, column.Figure));
        return scorer.Score(
            new Prediction(mean, row[ForecastFile.Median] ?? mean, IntervalsOf(row)),
            cell,
            new OrderedDictionary<string, double?>(columns.Select(name => KeyValuePair.Create(name, row[name]))));
    }
}
