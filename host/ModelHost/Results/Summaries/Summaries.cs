using ModelHost.Studies;
using ModelHost.Tables;

namespace ModelHost.Results;

/// <summary>Sums up many series by scenario, streaming over the tables that were written for them one by one.</summary>
internal sealed class Summaries(StudyPlan study, ResultFolder folder)
{
    public FileParts All()
    {
        var parts = new FileParts();
        parts.AddRows(study.Series.Simulation is { } simulation ? new MeasureMeans(study).Of(folder, simulation) : []);
        if (study.Series.Count == 1)
        {
            return parts;
        }

        parts.AddRows(MeanScores.Of(folder, GroupOf, study.Scoring));
        parts.AddRows(SeriesComparisons.Of(folder, study));
        parts.AddRows(TermShares.Of(folder, GroupOf));
        parts.AddRows(RejectionRates.Of(folder, GroupOf, study));
        parts.AddRows(CoefficientSpread.Of(folder, GroupOf, study.Series.Simulation));
        parts.AddRows(OrderShares.Of(folder, GroupOf));
        return parts;
    }

    private SummaryGroup GroupOf(Row row) => new(row.Key with { Series = "" }, study.Series.ScenarioOf(row.Series));
}

/// <summary>A model and a variable, over all series of a scenario.</summary>
internal sealed record SummaryGroup(RowKey Key, string Scenario);
