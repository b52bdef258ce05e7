using ModelHost.Reports.Reading;
using ModelHost.Reports.Writing;

namespace ModelHost.Reports.Sections;

/// <summary>A simulation's measures by scenario, with their Monte Carlo errors.</summary>
internal static class SimulationSection
{
    private static readonly (string Measure, string Heading)[] Headings =
    [
        (TruthSummaryRow.MeanError, "Error of the mean"),
        (TruthSummaryRow.CurveError, "Error of the curves"),
        (TruthSummaryRow.ExactTerms, "Exact terms"),
        (TruthSummaryRow.BandCoverage, "95% bands cover"),
        (TruthSummaryRow.BandWidth, "Their width"),
        (TruthSummaryRow.BandScore, "Their score"),
    ];

    public static void Write(Page page, RunResults results)
    {
        SimulationResults simulation = results.Simulation;
        page.Section("Simulation");
        page.Topic(
            "Who wins where",
            $"By the {MeasureNames.SpellOut(results.Ranking.Criterion)}. Monte Carlo errors are in brackets. A gap is "
            + "taken on the same series, and is clear when it passes twice its error.");
        page.Table(simulation.Leads, columns => columns
            .Name("Scenario", lead => lead.Best.Scenario)
            .Name("Variable", lead => results.Which(lead.Best.Variable))
            .Name("Best", lead => lead.Best.Model)
            .Estimate("Mean", lead => lead.Best.Mean, lead => lead.Best.McError)
            .Name("Next", lead => lead.Next?.Model ?? "")
            .Estimate("Gap", lead => lead.Next?.Gap, lead => lead.Next?.GapMcError)
            .Text("Clear?", lead => lead.IsClear ? "yes" : "no"));

        SimulationCharts.ErrorByLength(page, results);
        Measures(page, results);
        SimulationCharts.Curves(page, results);
    }

    private static void Measures(Page page, RunResults results)
    {
        SimulationResults simulation = results.Simulation;
        page.Topic(
            "Every model in every scenario",
            "Errors are mean squared distances from the truth. A band's score is its width plus a penalty for its "
            + "misses. The best is in bold. A mean leaves out the fits that failed. "
            + "summary-truth.csv has further measures.");
        IEnumerable<TruthSummaryRow> rows =
            from scenario in results.Run.Scenarios
            from variable in results.Variables
            from row in simulation.Of(scenario.Name, variable, TruthSummaryRow.Failure)
            select row;
        page.Table(rows, columns =>
        {
            columns.Name("Scenario", row => row.Scenario).Variable(results).Model();
            if (results.Ranking.IsByForecasts)
            {
                Add(simulation.Criterion, MeasureNames.Abbreviate(results.Ranking.Criterion));
            }

            Array.ForEach(Headings, column => Add(column.Measure, column.Heading));
            columns
                .Text("Bands by", row => SourceOfBands(Find(row, TruthSummaryRow.OwnBands)?.Mean))
                .Estimate("To baseline", row => Ranked(row)?.Relative, row => Ranked(row)?.RelativeMcError)
                .Amount("Failed", row => row.Failed > 0 ? row.Failed : null);

            void Add(string measure, string heading) =>
                columns.Add(heading, row => Cell(Find(row, measure)), isFigure: true);
        });

        TruthSummaryRow? Find(TruthSummaryRow row, string measure) =>
            simulation.Of(row.Scenario, row.Variable, measure, row.Model);

        TruthSummaryRow? Ranked(TruthSummaryRow row) =>
            row.Model == results.Run.Baseline ? null : Find(row, simulation.Criterion);

        // Any band that is wide enough covers, so only its score can make it the best.
        Markup Cell(TruthSummaryRow? row) => row is { IsBest: true, Measure: not TruthSummaryRow.BandCoverage }
            && simulation.Of(row.Scenario, row.Variable, row.Measure).Any(rival => rival.Gap > 0)
            ? $"<b>{Prose.Estimate(row.Mean, row.McError)}</b>"
            : (Markup)$"{Prose.Estimate(row?.Mean, row?.McError)}";
    }

    private static string SourceOfBands(double? ownShare) => ownShare switch
    {
        null => "",
        0 => "fitter",
        1 => "smoother",
        _ => $"smoother in {Prose.Percent(ownShare)}",
    };
}
