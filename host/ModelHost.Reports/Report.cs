using ModelHost.Abstractions;
using ModelHost.Reports.Charts;
using ModelHost.Reports.Reading;
using ModelHost.Reports.Sections;
using ModelHost.Reports.Writing;

namespace ModelHost.Reports;

/// <summary>Draws the report of a run from its result tables alone.</summary>
public static class Report
{
    private const string PlotFolder = "plots";

    /// <summary>
    /// Reads the tables and run.json in a folder, and writes report.html and plots/*.svg beside them.
    /// </summary>
    /// <remarks>Any table may be absent. Equal tables give equal bytes.</remarks>
    /// <exception cref="InvalidDataException">A table lacks a column, or a cell is damaged.</exception>
    public static void Write(string folder, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(folder);
        cancellation.ThrowIfCancellationRequested();

        var results = new RunResults(new ResultFolder(folder, cancellation));
        var names = new PlotNames();
        var page = new Page(Save);
        WriteSections(page, results, withFindings: true, cancellation);
        StudySection.Write(page, results);
        page.Finish(results.Run.Name, StudySection.Subtitle(results)).Save(Path.Combine(folder, "report.html"));

        Markup Save(Chart chart)
        {
            cancellation.ThrowIfCancellationRequested();
            Markup svg = ChartDrawing.Draw(chart, ChartLayout.OnPage(chart));
            string address = $"{PlotFolder}/{names.Take(chart.FileName)}.svg";
            Directory.CreateDirectory(Path.Combine(folder, PlotFolder));
            svg.Save(Path.Combine(folder, address));
            return $"{svg}<a href=\"{address}\">SVG</a>";
        }
    }

    /// <summary>The report's charts in order, each with the name of its file.</summary>
    internal static List<(string Name, Chart Chart)> Charts(RunResults results, CancellationToken cancellation)
    {
        var names = new PlotNames();
        List<(string, Chart)> charts = [];
        var page = new Page(chart =>
        {
            charts.Add((names.Take(chart.FileName), chart));
            return new Markup();
        });
        WriteSections(page, results, withFindings: false, cancellation);
        return charts;
    }

    private static void WriteSections(Page page, RunResults results, bool withFindings, CancellationToken cancellation)
    {
        // fitted.csv may have millions of rows, so it is read while the earlier sections are drawn.
        ResidualCharts? residuals = null;
        Action[] tasks =
            [() => WriteEarlierSections(page, results, withFindings), () => residuals = new ResidualCharts(results)];
        new Workers(tasks.Length, cancellation).For(tasks.Length, task => tasks[task]());
        ModelsSection.Write(page, results, residuals!);
    }

    private static void WriteEarlierSections(Page page, RunResults results, bool withFindings)
    {
        if (withFindings)
        {
            FindingsSection.Write(page, results);
        }

        SimulationSection.Write(page, results);
        RankingSection.Write(page, results);
        SeriesSection.Write(page, results);
        TestsSection.Write(page, results);
        ForecastsSection.Write(page, results);
        ForecastErrorsSection.Write(page, results);
        ResponsesSection.Write(page, results);
        SummariesSection.Write(page, results);
    }
}
