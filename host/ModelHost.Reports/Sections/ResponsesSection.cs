using ModelHost.Reports.Charts;
using ModelHost.Reports.Reading;
using ModelHost.Reports.Writing;

namespace ModelHost.Reports.Sections;

/// <summary>The leading models' impulse responses: a chart per shock, size and target, a line per state.</summary>
internal static class ResponsesSection
{
    private const int MostModels = 3, MostImpulses = 6;
    private const double BandOpacity = 0.2;

    public static void Write(Page page, RunResults results)
    {
        ILookup<string, ResponseRow> responses = results.Rows<ResponseRow>().ToLookup(row => row.Model);
        List<string> models = Leading(results, responses);
        if (models.Count == 0)
        {
            return;
        }

        List<ResponseRow> shown = [.. models.SelectMany(model => responses[model])];
        List<(string Shock, double Size)> impulses = [.. shown.Select(row => (row.Shock, row.Size)).Distinct()];
        bool isCut = models.Count < responses.Count || impulses.Count > MostImpulses
            || shown.DistinctBy(row => row.State).Count() > Pen.Distinct.Count;
        string bands = shown.Exists(row => row.Lo95 is not null)
            ? " Shading is a pointwise 95% band, from fitting the model again to bootstrapped series."
            : "";
        string rest = isCut ? " responses.csv has the rest." : "";
        string summed = shown[0].Cumulative ? ", summed over the steps so far" : "";
        page.Section("Impulse responses");
        page.Note(
            $"The mean change in each target after a shock at step 0, on the original scale{summed}.{bands}{rest}" +
            $"{ModelsSection.OfSeries(results)}");

        impulses = [.. impulses.Take(MostImpulses)];
        int perRow = results.Variables.Count % 3 == 0 ? 3 : 2;
        var charts = (
            from model in models
            from impulse in impulses
            from variable in results.Variables
            let rows = responses[model].Where(row => row.Variable == variable && (row.Shock, row.Size) == impulse)
            select (Model: model, Chart: Plot(model, variable, impulse, [.. rows], perRow))).ToList();
        foreach (IGrouping<string, Chart> alike in charts.GroupBy(one => one.Chart.Title, one => one.Chart))
        {
            ForecastsSection.ShareScale([.. alike.Select(chart => chart.YExtent)]);
        }

        foreach (IGrouping<string, Chart> ofModel in charts.GroupBy(one => one.Model, one => one.Chart))
        {
            page.Topic($"Responses of {ofModel.Key}");
            page.Plots(ofModel);
        }
    }

    private static List<string> Leading(RunResults results, ILookup<string, ResponseRow> responses) =>
    [
        .. results.Featured.Union(results.Ranking.Order).Union(responses.Select(model => model.Key))
            .Where(responses.Contains)
            .Take(MostModels),
    ];

    private static Chart Plot(
        string model, string variable, (string Shock, double Size) impulse, List<ResponseRow> rows, int perRow)
    {
        string size = (impulse.Size > 0 ? "+" : "") + Prose.Amount(impulse.Size);
        string change = $"{(impulse.Size > 0 ? "up" : "down")} {Prose.Amount(Math.Abs(impulse.Size))}";
        string kind = rows.Exists(row => row.Cumulative) ? "Cumulative " : "";
        var chart = new Chart("response", $"{kind}{variable} after {size} s.d. in {impulse.Shock}", model)
        {
            FileName = $"response {model} {variable} to {impulse.Shock} {change}",
            PerRow = perRow,
            X = Axis.Whole("steps after the shock"),
        };
        chart.With(new Rule(0));
        foreach ((IGrouping<string, ResponseRow> state, Pen pen) in rows.GroupBy(row => row.State).Zip(Pen.Distinct))
        {
            Points Of(Func<ResponseRow, double?> figure) => Points.Of(state, row => row.Step, figure);
            chart.With(new Line(Of(row => row.Response), pen)
            {
                Label = state.Key.Length > 0 ? $"{state.Key} ({state.First().Histories} histories)" : "",
            });
            if (state.First().Lo95 is not null)
            {
                Pen tint = pen with { Opacity = BandOpacity };
                chart.With(new ShadedBand(Of(row => row.Lo95), Of(row => row.Hi95), tint));
            }
        }

        return chart;
    }
}
