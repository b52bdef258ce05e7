using ModelHost.Reports.Reading;
using ModelHost.Reports.Writing;

namespace ModelHost.Reports.Sections;

/// <summary>Every model in order of merit.</summary>
internal static class RankingSection
{
    public static void Write(Page page, RunResults results)
    {
        ILookup<string, ModelRow> fits = results.Fits.ToLookup(fit => fit.Model);
        bool byForecasts = results.Ranking.IsByForecasts;

        page.Section("Ranking");
        page.Table(results.Ranking.Rows, columns =>
        {
            columns.Amount("Rank", row => row.Rank).Add("Model", row => $"{Prose.Name(row.Model)}{Remark(row)}");
            if (byForecasts)
            {
                AddForecastColumns(columns, results);
            }
            else if (results.Ranking.IsByTruth)
            {
                columns
                    .Number(MeasureNames.Abbreviate(results.Ranking.Criterion), row => row.Value)
                    .Fixed("Relative to baseline", row => row.Relative, decimals: 3);
            }
            else
            {
                AddFitColumns(columns, results, fits);
            }

            columns.Amount("Series", row => results.Run.HasManySeries ? row.Count : null);
        });
        if (byForecasts)
        {
            string criterion = results.Ranking.Criterion;
            string meaning = criterion == ScoreColumns.Mase
                ? "mean absolute error, scaled by that of a naive forecast and"
                : $"{MeasureNames.SpellOut(criterion)},";
            string test = results.Run.HasManySeries ? "" : " DM is the Diebold–Mariano test against the baseline.";
            page.Note($"""
                The ranking goes by the backtest's {meaning} averaged over the steps; lower is better.{test} A model is
                in the 90% confidence set when the data cannot show that another is better.
                """);
        }
        else if (results.Ranking.IsByTruth)
        {
            string scenarios = results.Run.HasManyScenarios ? " of all scenarios, so the hardest count most" : "";
            page.Note($"""
                The mean squared distance of the fitted values from the true mean, averaged over the series{scenarios}.
                A model with a transform, or with no fit of its own, has no rank.
                """);
        }
        else if (results.Ranking.Ranked.Count > 1)
        {
            page.Note($"""
                Lower BIC is better. It is summed over the targets, on the rows that all models share; a model
                on another scale, or with no fit of its own, has no rank. Add a backtest to rank by forecasts.
                """);
        }

        MeanRanksTopic.Write(page, results);

        Markup Remark(RankingRow row)
        {
            string remark = row.Relative is not null && row.Model == results.Run.Baseline ? "baseline" : "";
            if (!results.Run.HasManySeries && fits[row.Model].FirstOrDefault(IsAmiss) is { } amiss)
            {
                remark = Prose.Caption(remark, CellText.Word(amiss.Status));
            }

            return remark.Length > 0 ? $" <span class=\"note\">{remark}</span>" : new Markup();
        }
    }

    private static bool IsAmiss(ModelRow fit) => fit.Status != FitStatus.Ok;

    private static bool HasManyCases(RunOverview run) => run.HasManySeries || run.Targets.Count > 1;

    private static void AddFitColumns(
        PageColumns<RankingRow> columns, RunResults results, ILookup<string, ModelRow> fits)
    {
        columns.Number(results.Run.HasManySeries ? "Mean BIC" : "BIC", row => row.Value);
        if (!HasManyCases(results.Run))
        {
            columns.Fit(row => fits[row.Model].FirstOrDefault());
        }
    }

    private static void AddForecastColumns(PageColumns<RankingRow> columns, RunResults results)
    {
        // One model far behind must not flatten the others' bars.
        List<RankingRow> ranked = results.Ranking.Ranked;
        double longest = Math.Min(ranked[^1].Value!.Value, 4 * ranked[0].Value!.Value);
        string heading = MeasureNames.Abbreviate(results.Ranking.Criterion);
        columns
            .Bar(heading, Score, row => row.Value >= 0 ? row.Value / longest : null)
            .Fixed("Relative to baseline", row => row.Relative, decimals: 3);
        if (results.Run.HasManySeries)
        {
            columns.Figure("In confidence set", row => OutOf(TallyOf(row).InSet, TallyOf(row).Sets));
        }
        else if (results.Run.Targets.Count > 1)
        {
            columns
                .Figure("Better by DM", row => OutOf(TallyOf(row).Better, TallyOf(row).Tested))
                .Figure("Worse by DM", row => OutOf(TallyOf(row).Worse, TallyOf(row).Tested))
                .Figure("In confidence set", row => OutOf(TallyOf(row).InSet, TallyOf(row).Sets));
        }
        else
        {
            columns
                .PValue("DM p-value", row => TallyOf(row).Overall.FirstOrDefault()?.DmPValue)
                .Figure("In confidence set", row => Membership(TallyOf(row).Overall.FirstOrDefault()));
        }

        columns
            .Percent("80% coverage", row => results.MeanScore(row.Model, ScoreColumns.Coverage80))
            .Percent("95% coverage", row => results.MeanScore(row.Model, ScoreColumns.Coverage95));

        // A scaled error is near 1. The others have the units of the data.
        static string Score(RankingRow row) =>
            row.Criterion == ScoreColumns.Mase ? Prose.Fixed(row.Value, 3) : Prose.Number(row.Value);

        ComparisonTally TallyOf(RankingRow row) => results.Comparisons.GetValueOrDefault(row.Model) ?? new();
    }

    private static string Membership(ComparisonRow? row) =>
        row?.McsPValue is null ? "" : ComparisonTally.IsInSet(row) ? "yes" : "no";

    private static string OutOf(int count, int cases) => cases > 0 ? Prose.OutOf(count, cases) : "";
}
