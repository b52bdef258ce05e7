using ModelHost.Evaluation;
using ModelHost.Studies;
using ModelHost.Tables;

namespace ModelHost.Results;

/// <summary>The rows of one model's backtest on one series: its scores, their tests and its coverage.</summary>
internal sealed class ScoreRows(StudyPlan study, string series, string model, Scorecard card)
{
    // A share of fewer than ten forecasts says next to nothing.
    private const int FewestPerThird = 10;

    private readonly int in80 = study.Scoring.IndexOf(ScoreColumns.Coverage80);
    private readonly int in95 = study.Scoring.IndexOf(ScoreColumns.Coverage95);

    public void AddTo(FileParts parts)
    {
        parts.AddRows(card.Steps.Select(step =>
            new ScoreRow { Key = KeyOf(step.Target), Step = step.Step, Count = step.Count, Scores = step.Scores }));
        parts.AddRows(ByLevel());
        parts.AddRows(card.Test(study.File.Backtest!.Every).Select(test =>
            TestRow.Of(KeyOf(test.Target), test.Result, TestSubjectKind.Backtest, OptionsOf(test))));
    }

    private RowKey KeyOf(int target) => new(series, model, study.Columns.Targets[target]);

    private string OptionsOf(ForecastTest test)
    {
        string step = study.File.Backtest!.Horizon > 1 ? FormattableString.Invariant($"step={test.Step}") : "";
        return string.Join(TestRow.OptionSeparator, new[] { test.Score.Settings, step }.Where(part => part != ""));
    }

    private IEnumerable<CoverageRow> ByLevel() =>
        from error in card.Errors
        where error.Step == 1 && double.IsFinite(error.Latest + error.Losses[in80] + error.Losses[in95])
        group error by error.Target into target
        let sorted = target.OrderBy(error => error.Latest).ToArray()
        where sorted.Length >= 3 * FewestPerThird
        orderby target.Key
        from level in Enum.GetValues<SeriesLevel>()
        let third = sorted[((int)level * sorted.Length / 3)..(((int)level + 1) * sorted.Length / 3)]
        select new CoverageRow
        {
            Key = KeyOf(target.Key),
            Level = level,
            From = third[0].Latest,
            To = third[^1].Latest,
            Count = third.Length,
            Coverage80 = third.Average(error => error.Losses[in80]),
            Coverage95 = third.Average(error => error.Losses[in95]),
        };
}
