using ModelHost.Reports.Charts;
using ModelHost.Reports.Reading;
using ModelHost.Reports.Writing;

namespace ModelHost.Reports.Sections;

/// <summary>Fan charts of the forecasts past the end of the data.</summary>
internal static class ForecastsSection
{
    public static void Write(Page page, RunResults results)
    {
        ILookup<string, ForecastRow> forecasts = results.Rows<ForecastRow>().ToLookup(row => row.Model);
        List<string> models = Leading(results, forecasts);
        if (models.Count == 0)
        {
            return;
        }

        int perRow = results.Variables.Count % 3 == 0 ? 3 : Math.Min(2, models.Count * results.Variables.Count);
        page.Section("Forecasts");
        page.Note($"The leading models' forecasts, on the original scale.{ModelsSection.OfSeries(results)}");
        List<Chart> fans = [.. models.SelectMany(model => results.Variables.Select(variable =>
            Fan(results, model, variable, [.. forecasts[model].Where(row => row.Variable == variable)], perRow)))];
        foreach (IGrouping<string, Chart> ofVariable in fans.GroupBy(fan => fan.Title))
        {
            ShareScale([.. ofVariable.Select(fan => fan.YExtent)]);
        }

        page.Plots(fans);

        foreach (string model in models.Take(1).Union(models.Where(results.Run.IsPool).Take(1)))
        {
            Tabulate(page, results, model, forecasts[model]);
        }
    }

    private static void Tabulate(Page page, RunResults results, string model, IEnumerable<ForecastRow> steps)
    {
        page.Topic($"Forecasts of {model}");
        page.Table(steps, columns => columns
            .Variable(results)
            .Amount("Step", row => row.Step)
            .Figure("Time", row => row.Time)
            .Figure("Mean", row => Figure(row, row.Mean))
            .Figure("Median", row => Figure(row, row.Median))
            .Figure("80% interval", row => Interval(row, row.Lo80, row.Hi80))
            .Figure("95% interval", row => Interval(row, row.Lo95, row.Hi95)));
    }

    /// <summary>
    /// The best model, the best pool, the best that has intervals, and then others that are featured.
    /// </summary>
    private static List<string> Leading(RunResults results, ILookup<string, ForecastRow> forecasts)
    {
        List<string> all = results.Ranking.Order.FindAll(forecasts.Contains);
        HashSet<string> chosen =
        [
            .. all.Take(1)
                .Union(all.Where(results.Run.IsPool).Take(1))
                .Union(all.Where(model => HasSpread(forecasts[model])).Take(1))
                .Union(results.Featured.Where(forecasts.Contains))
                .Take(results.Variables.Count > 1 ? 2 : 4),
        ];
        return all.FindAll(chosen.Contains);
    }

    private static bool HasSpread(IEnumerable<ForecastRow> steps) => steps.Any(row => row.Lo95 != row.Hi95);

    /// <summary>Puts charts on one scale, so that their widths compare, except for any that explodes.</summary>
    public static void ShareScale(List<Extent> extents)
    {
        List<Extent> alike = extents.FindAll(extent => !extents.Exists(other => extent.Length > 3 * other.Length));
        foreach (Extent extent in alike)
        {
            alike.ForEach(other => other.Include(extent.Low));
            alike.ForEach(other => other.Include(extent.High));
        }
    }

    private static string Interval(ForecastRow row, double? low, double? high) =>
        low == high ? "" : $"{Figure(row, low)} to {Figure(row, high)}";

    private static string Figure(ForecastRow row, double? value) =>
        Prose.Within(value ?? double.NaN, row.Hi80 - row.Lo80 ?? double.NaN, digits: 3);

    private static Chart Fan(RunResults results, string model, string variable, List<ForecastRow> steps, int perRow)
    {
        Observations? observed = results.Observed.Find(it => it.Series == results.Series && it.Variable == variable);
        Points past = steps.Count > 0 && observed is not null ? Recent(observed.Points, steps) : new Points();
        var chart = new Chart("forecast", $"Forecast of {variable}", model)
        {
            FileName = $"forecast {model} {variable}",
            PerRow = perRow,
            PlotHeight = 190,
            X = steps.Count > 0 ? TimeAxis.For(TimePositions.GrainOf(steps[0].Time)) : Axis.Whole("step"),
            Y = new Axis(variable),
        };

        bool spread = HasSpread(steps);
        chart.With(
            new Line(ThinnedLine.Of(past, 400), Pen.Data),
            new Line(Path(row => row.Median), Pen.Main) { Label = spread ? "median" : "point forecast" });
        return !spread ? chart : chart.With(
            new ShadedBand(Path(row => row.Lo95), Path(row => row.Hi95), Pen.PaleTint) { Label = "95%" },
            new ShadedBand(Path(row => row.Lo80), Path(row => row.Hi80), Pen.Tint) { Label = "80%" });

        // A path leaves from the last observation, so that a single step still makes a fan.
        Points Path(Func<ForecastRow, double?> figure)
        {
            Points path = past.Count > 0 ? past.Between(past.X[^1], past.X[^1]) : new Points();
            steps.ForEach(row => path.Add(TimePositions.Position(row.Time), figure(row)));
            return path;
        }
    }

    /// <summary>The end of the series: four times the horizon, and at least forty steps.</summary>
    private static Points Recent(Points observed, List<ForecastRow> steps)
    {
        int last = observed.Y.FindLastIndex(double.IsFinite);
        if (last < 0)
        {
            return new Points();
        }

        double end = observed.X[last];
        double step = (TimePositions.Position(steps[^1].Time) - end) / steps.Count;
        return observed.Between(end - (step * Math.Max(40, 4 * steps.Count)), end);
    }
}
