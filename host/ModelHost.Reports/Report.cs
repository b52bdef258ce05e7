using ModelHost.Abstractions;
using ModelHost.Reports.Reading;
using ModelHost.Reports.Sections;
using ModelHost.Reports.Writing;

namespace ModelHost.Reports;

/// <summary>Draws the report of a run from its result tables alone.</summary>
public static class Report
{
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
        var page = new Page(new PlotFolder(folder, cancellation));

        // fitted.csv may have millions of rows, so it is read while the earlier sections are drawn.
        ResidualCharts? residuals = null;
        Action[] tasks = [() => WriteEarlierSections(page, results), () => residuals = new ResidualCharts(results)];
        new Workers(tasks.Length, cancellation).For(tasks.Length, task => tasks[task]());
        ModelsSection.Write(page, results, residuals!);
        StudySection.Write(page, results);
        page.Finish(results.Run.Name, StudySection.Subtitle(results)).Save(Path.Combine(folder, "report.html"));
    }

    private static void WriteEarlierSections(Page page, RunResults results)
    {
        FindingsSection.Write(page, results);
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
