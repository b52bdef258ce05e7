using ModelHost.Reports.Charts;
using ModelHost.Reports.Reading;
using ModelHost.Reports.Writing;

namespace ModelHost.Reports.Sections;

/// <summary>The data against time.</summary>
internal static class SeriesSection
{
    private const int MostRuns = 1200;

    public static void Write(Page page, RunResults results)
    {
        RunOverview run = results.Run;
        List<Observations> shown = results.Observed.FindAll(
            observed => observed.Series == results.Series || run.Targets.Count == 1);

        page.Section("Series");
        if (run.HasManySeries && shown.Count > 0)
        {
            string first = Prose.Amount(shown.DistinctBy(observed => observed.Series).Count());
            page.Note($"Showing {first} of {Prose.Count(run.SeriesCount, "series")}.");
        }

        if (run.Targets.Count > results.Variables.Count)
        {
            page.Note($"The plots show the first {results.Variables.Count} of {run.Targets.Count} targets.");
        }

        page.Plots(shown.Select(observed => Plot(observed, results, alone: shown.Count == 1)));
        if (shown.Exists(observed => observed.Points.Count > MostRuns))
        {
            page.Note($"A long series is drawn through the lowest and highest value of each short stretch.");
        }

        List<CorrelationRow> lags = [.. results.Folder.Read<CorrelationRow>(results.Series, key => key.Model == "")];
        page.Topic("Correlations", $"Of the data after the study's transforms.{ModelsSection.OfSeries(results)}");
        page.Plots(results.Variables.SelectMany(
            variable => CorrelationCharts.Of(results, lags.Where(row => row.Variable == variable))));
    }

    private static Chart Plot(Observations observed, RunResults results, bool alone)
    {
        bool many = results.Run.HasManySeries;
        return new Chart("series", observed.Variable, many ? $"series {observed.Series}" : "")
        {
            PerRow = many && results.Run.Targets.Count == 1 ? 2 : 1,
            PlotHeight = alone ? 190 : 115,
            X = TimeAxis.For(observed.Grain),
            Y = new Axis(observed.Variable),
        }.With(new Line(ThinnedLine.Of(observed.Points, MostRuns), Pen.Main with { Width = 1.2 }));
    }
}
