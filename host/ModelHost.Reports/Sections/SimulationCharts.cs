using ModelHost.Reports.Charts;
using ModelHost.Reports.Reading;
using ModelHost.Reports.Writing;

namespace ModelHost.Reports.Sections;

/// <summary>Plots of a simulation: errors against length, and estimates beside the true curves.</summary>
internal static class SimulationCharts
{
    private const int MostPanels = 12, MostCurves = 6;
    private const double Level = 0.95;

    public static void ErrorByLength(Page page, RunResults results)
    {
        page.Topic(
            "Error against length",
            "Both axes are logarithmic, so a slope is a rate of convergence. Whiskers are two Monte Carlo errors.");
        List<(IGrouping<string, ManifestScenario> Family, string Variable)> panels =
        [
            .. from family in results.Run.Scenarios.GroupBy(scenario => scenario.Family)
               where family.Count() > 1
               from variable in results.Variables
               select (family, variable),
        ];
        int perRow = panels.Count is 1 or 2 or 4 ? 2 : 3;
        page.Plots(panels.Take(MostPanels).Select(panel => Errors(results, panel.Family, panel.Variable, perRow)));
        if (panels.Count > MostPanels)
        {
            page.Note($"Showing {MostPanels} of {panels.Count} panels; summary-truth.csv has them all.");
        }

        page.Table(
            from panel in panels
            from model in results.Run.Models
            let slope = ErrorSlope.Of(
                panel.Family, name => results.Simulation.Of(name, panel.Variable, results.Simulation.Criterion, model))
            where slope is not null
            select (Scenario: panel.Family.Key, panel.Variable, Model: model, slope!.Slope, slope.McError),
            columns => columns
                .Name("Scenario", row => row.Scenario)
                .Name("Variable", row => results.Which(row.Variable))
                .Name("Model", row => row.Model)
                .Estimate("Slope", row => row.Slope, row => row.McError));
    }

    /// <summary>Each true curve at the greatest length, with the models' estimates and their bands' coverage.</summary>
    public static void Curves(Page page, RunResults results)
    {
        HashSet<string> longest =
        [
            .. results.Run.Scenarios.GroupBy(scenario => scenario.Family)
                .Select(family => family.MaxBy(scenario => scenario.Length)!.Name),
        ];
        List<string> models = Drawn(results);
        List<IGrouping<(string, string, string), CurveSummaryRow>> curves =
        [
            .. results.Folder.Read<CurveSummaryRow>(wanted: key => models.Contains(key.Model))
                .Where(row => longest.Contains(row.Scenario))
                .GroupBy(row => (row.Scenario, row.Variable, row.Term)),
        ];
        foreach ((int index, var curve) in curves.Take(MostCurves).Index())
        {
            (string scenario, string variable, string term) = curve.Key;
            string subject = Prose.Caption(scenario, results.Which(variable));
            page.Topic(
                Prose.Caption($"The curve of {term}", subject),
                index > 0 ? "" : "Each model's mean estimate, shaded two standard deviations either side. Where "
                + "it leaves the truth, the model is biased. The last panel shows where the 95% bands hold the truth.");
            List<IGrouping<string, CurveSummaryRow>> estimates = [.. curve.GroupBy(row => row.Model)];
            List<Chart> charts = estimates.ConvertAll(model => Spread([.. model], subject));
            ShareVerticalAxis(charts);
            page.Plots([.. charts, .. Coverage(estimates, models, subject)]);
        }

        if (curves.Count > MostCurves)
        {
            page.Note($"Showing {MostCurves} of {curves.Count} true curves; summary-curves.csv has them all.");
        }
    }

    // In the study's order, so that a model keeps its pen whatever its rank.
    private static List<string> Drawn(RunResults results) =>
        [.. results.Run.Models.Intersect(results.Ranking.Order.Take(Pen.Distinct.Count))];

    private static Chart Errors(
        RunResults results, IGrouping<string, ManifestScenario> family, string variable, int perRow)
    {
        string subject = Prose.Caption(family.Key, results.Which(variable));
        var chart = new Chart("error-by-length", subject == "" ? "Error against length" : subject)
        {
            PerRow = perRow,
            PlotHeight = 210,
            X = new LogAxis("length") { Values = [.. family.Select(scenario => (double)scenario.Length).Order()] },
            Y = new LogAxis(MeasureNames.Abbreviate(results.Ranking.Criterion)),
        };
        foreach ((int index, string model) in Drawn(results).Index())
        {
            var means = new Points();
            var whiskers = new Points();
            foreach (ManifestScenario scenario in family.OrderBy(scenario => scenario.Length))
            {
                TruthSummaryRow? row =
                    results.Simulation.Of(scenario.Name, variable, results.Simulation.Criterion, model);
                double x = Math.Log10(scenario.Length), y = Math.Log10(row?.Mean ?? double.NaN);

                // By the delta method, since the mean less two errors need not be positive.
                double? margin = 2 * row?.McError / row?.Mean / Math.Log(10);
                means.Add(x, y);
                whiskers.Add(x, y - margin);
                whiskers.Add(x, y + margin);
            }

            Pen pen = Pen.Distinct[index];
            chart.With(
                new Strokes(whiskers, pen with { Width = 1, Dashes = "" }),
                new Line(means, pen) { Label = means.Y.Exists(double.IsFinite) ? model : "", ShowsPoints = true });
        }

        return chart;
    }

    private static Chart Spread(List<CurveSummaryRow> points, string subject) =>
        new Chart("estimates", points[0].Model)
        {
            FileName = $"estimates {subject} {points[0].Term} {points[0].Model}",
            X = new Axis(points[0].Term),
            Y = new Axis("effect"),
        }.With(
            new Line(Points.Of(points, row => row.X, row => row.Mean), Pen.Main) { Label = "mean estimate" },
            new Line(Points.Of(points, row => row.X, row => row.Truth), Pen.Distinct[1]) { Label = "truth" },
            new ShadedBand(
                Points.Of(points, row => row.X, row => row.Mean - 2 * row.Sd),
                Points.Of(points, row => row.X, row => row.Mean + 2 * row.Sd),
                Pen.PaleTint)
            {
                Reach = 0.5,
            });

    private static void ShareVerticalAxis(List<Chart> charts)
    {
        double low = charts.Min(chart => chart.YExtent.Low), high = charts.Max(chart => chart.YExtent.High);
        foreach (Chart chart in charts)
        {
            chart.YExtent.Include(low);
            chart.YExtent.Include(high);
        }
    }

    private static Chart[] Coverage(
        List<IGrouping<string, CurveSummaryRow>> estimates, List<string> models, string subject)
    {
        string term = estimates[0].First().Term;
        var chart = new Chart("coverage", "Coverage of the 95% bands")
        {
            FileName = $"coverage {subject} {term}",
            X = new Axis(term),
            Y = new Axis("share that hold the truth") { Label = share => Prose.Percent(Math.Round(share, 6)) },
        };
        foreach (IGrouping<string, CurveSummaryRow> model in estimates.Where(one => one.Any(row => row.Coverage >= 0)))
        {
            Pen pen = Pen.Distinct[models.IndexOf(model.Key)];
            chart.With(new Line(Points.Of(model, row => row.X, row => row.Coverage), pen) { Label = model.Key });
        }

        return chart.Marks.Count > 0 ? [chart.With(new Rule(Level))] : [];
    }
}
