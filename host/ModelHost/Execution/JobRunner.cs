using ModelHost.Data;
using ModelHost.Evaluation;
using ModelHost.Plugins;
using ModelHost.Studies;

namespace ModelHost.Execution;

/// <summary>Does one job. Whatever goes wrong in a model ends up in the result, and touches no other job.</summary>
internal static class JobRunner
{
    /// <exception cref="InsufficientMemoryException">Memory ran out, which may be any job's doing.</exception>
    public static JobResult Run(StudyPlan study, Job job, Trainer trainer)
    {
        (TimeSeries series, _, Workers workers) = trainer;
        var result = new JobResult { SeriesName = series.Name };
        PluginInfo[] own = [.. job.Choices(study).Where(choice => choice.IsOutside).Select(choice => choice.Plugin!)];
        var log = new CallLog([.. own.Where(plugin => plugin.Runtime is null).Distinct()]);
        try
        {
            new PluginCall("job", "").Run(seconds: null, workers, _ => own.Length == 0
                ? Fill(result, study, job, trainer)
                : log.Record(job.Fold is null ? "" : "backtest", () => Fill(result, study, job, trainer)));
        }
        catch (Exception fault) when (SystemFaults.LackOfMemory(fault) is not null)
        {
            throw new InsufficientMemoryException(SystemFaults.OutOfMemory(job.Where), fault);
        }
        catch (Exception fault) when (!workers.Cancellation.IsCancellationRequested)
        {
            string cause = fault is ModelException ? fault.Message : $"{fault.GetType().Name}: {fault.Message}";
            result.Failure = job.Fold is null
                ? cause
                : $"in the backtest from {series.Time.Label(series.Data.Start + job.Fold.Origins[0])}: {cause}";
        }

        result.Calls.AddRange(log.Calls);
        return result;
    }

    private static JobResult Fill(JobResult result, StudyPlan study, Job job, Trainer trainer)
    {
        if (job.Model is null)
        {
            new DataJob(study, trainer.Series, result, trainer.Workers).Run(job.IsPlotted);
        }
        else if (job.Model is ImportPlan import)
        {
            new ImportJob(study, import, trainer.Series, result).Run();
        }
        else if (job.Fold is null)
        {
            new FitJob(study, job.Model, trainer, result).Run(job.IsPlotted);
        }
        else
        {
            new FoldJob(study, job.Model, trainer, result).Run(job.Fold);
        }

        return result;
    }
}
