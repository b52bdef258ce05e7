using ModelHost.Evaluation;
using ModelHost.Tables;

namespace ModelHost.Execution;

/// <summary>Records what the host chose in fitting a model to a series, such as a transform or a pool's members.</summary>
internal static class TrainingRecord
{
    public static void AddTo(JobResult result, string model, Training training)
    {
        result.Messages.AddRange(training.Messages.Select(message => new ModelMessage(message)));
        foreach ((string variable, Finding finding) in training.Findings)
        {
            result.Parts.AddRow(DiagnosticRow.Of(new RowKey(result.SeriesName, model, variable), finding));
        }
    }
}
