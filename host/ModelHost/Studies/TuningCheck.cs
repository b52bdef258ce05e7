using ModelHost.Documents;

namespace ModelHost.Studies;

/// <summary>Refuses, before any fit, a tuned model whose splits leave a candidate too few rows.</summary>
internal static class TuningCheck
{
    /// <param name="model">The model.</param>
    /// <param name="rows">The rows of its shortest fit.</param>
    /// <param name="subject">What to call the series.</param>
    /// <param name="binder">Collects the faults.</param>
    public static void Run(FitPlan model, int rows, string subject, Binder binder)
    {
        // An outside plugin's faults show when the model is fitted, and fail only that.
        if (model.Tuning is not { Validation: { IsOutside: false, IsFaulty: false, Plugin: not null } } tuning)
        {
            return;
        }

        string owner = $"model '{model.Family}' is tuned on {rows} rows of {subject}";
        try
        {
            int fewest = tuning.SplitsOf(rows, new RandomSource(0)).Min(split => split.Fit.Count);
            (int memory, int needed) = model.For(fewest).Needs;
            if (fewest < memory + needed)
            {
                binder.Report(
                    model.Place,
                    $"{owner}. A split of {tuning.Validation.Plugin} fits only {fewest} of them, and a candidate needs "
                    + $"{memory + needed}. Hold out fewer rows, or leave out the largest candidates");
            }
        }
        catch (ModelException fault)
        {
            binder.Report(model.Place, $"{owner}: {fault.Message}");
        }
    }
}
