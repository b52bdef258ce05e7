using ModelHost.Evaluation;
using ModelHost.Tables;

namespace ModelHost.Execution;

/// <summary>Records what the host chose in fitting a model, such as a transform or a pool's members.</summary>
internal static class TrainingRecord
{
    public static void AddTo(JobResult result, string model, Training training)
    {
        result.Messages.AddRange(training.Messages.Select(message => new ModelMessage(message)));
        foreach ((string variable, Finding finding) in training.Findings)
        {
            result.Parts.AddRow(DiagnosticRow.Of(new RowKey(result.SeriesName, model, variable), finding));
        }

        // Among many series, one line for each would bury the other messages.
        if (result.SeriesName == "" && Named(PoolRehearsal.Joined) is not "" and var joined)
        {
            string rest = Named(PoolRehearsal.LeftOut) is not "" and var others ? $", and left out {others}" : "";
            result.Messages.Add(new ModelMessage($"the rehearsal chose {joined}{rest}"));
        }

        string Named(string check) => string.Join(
            ", ", training.Findings.Where(one => one.Finding.Check == check).Select(one => one.Finding.Verdict));
    }
}
