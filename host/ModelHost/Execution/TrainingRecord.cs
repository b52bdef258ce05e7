using ModelHost.Data;
using ModelHost.Evaluation;
using ModelHost.Results;
using ModelHost.Studies;
using ModelHost.Tables;

namespace ModelHost.Execution;

/// <summary>Records what one fit of a model chose, such as a transform or a pool's members.</summary>
internal sealed class TrainingRecord(StudyPlan study, ModelPlan plan, Training training, JobResult result)
{
    public void AddWholeFit()
    {
        result.Messages.AddRange(training.Messages.Select(message => new ModelMessage(message)));
        result.Parts.AddRows(training.Findings.Select(one => DiagnosticRow.Of(KeyOf(one.Variable), one.Finding)));
        if (training.Fit?.Residuals.Sample.Data is { } data)
        {
            result.Parts.AddRows(TransformRows.Of(result.SeriesName, plan.Name, data, training.Members[0].Transforms));
        }

        AddChoices(origin: "");
        Announce("fitted to all rows");
    }

    public void AddFold(TimeSeries series, Fold fold)
    {
        string origin = series.Time.Label(series.Data.Start + fold.Origins[0]);
        result.Messages.AddRange(training.Messages.Select(message => new ModelMessage($"in the backtest, {message}")));
        AddChoices(origin);

        // The ranking scores these fits, whose choices may not be those of the fit to all rows.
        Fold[] folds = training.IsSelection ? [.. Folds.Of(study.File.Backtest!, series).Take(2)] : [];
        if (folds is [var first, ..] && first.Origins[0] == fold.Origins[0])
        {
            Announce($"fitted to {origin} for the backtest", folds.Length > 1 ? ". choices.csv has the refits" : "");
        }
    }

    private RowKey KeyOf(string variable) => new(result.SeriesName, plan.Name, variable);

    private void AddChoices(string origin) => result.Parts.AddRows(
        from candidate in study.Writes(Output.Choices) ? training.Candidates : []
        select new ChoiceRow
        {
            Key = KeyOf(candidate.Variable),
            Origin = origin,
            Choice = candidate.Choice,
            Candidate = candidate.Name,
            Chosen = candidate.Chosen,
            Score = candidate.Score,
            Weight = candidate.Weight,
        });

    // Among many series, one line for each would bury the other messages.
    private void Announce(string fit, string more = "")
    {
        if (training.IsSelection && result.SeriesName == "")
        {
            IEnumerable<string> chosen = training.Candidates
                .Where(one => one is { Chosen: true, Choice: ChoiceRow.Member or ChoiceRow.Tuned })
                .Select(one => one.Name);
            result.Messages.Add(new ModelMessage($"{fit}, it chose {string.Join(", ", chosen)}{more}"));
        }
    }
}
