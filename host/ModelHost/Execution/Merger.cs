using ModelHost.Reports;
using ModelHost.Results;
using ModelHost.Studies;
using ModelHost.Tables;

namespace ModelHost.Execution;

/// <summary>Turns finished jobs into a results folder, holding one series in memory at a time.</summary>
internal sealed class Merger(StudyPlan study, WorkFolder work, RunIdentity identity, Workers workers)
{
    private readonly Ranking ranking = new(study);
    private readonly NoticeLog failures = new();
    private readonly NoticeLog messages = new();
    private readonly SortedSet<string> processors = new(StringComparer.Ordinal);
    private readonly SortedDictionary<(string Method, string Purpose), long> calls = [];
    private readonly ManifestWriter manifest = new(study, identity);
    private readonly CurveSpread? curves = study.Series.Simulation is { } simulation ? new(study, simulation) : null;

    public RunSummary Merge()
    {
        Publisher.DeleteFolder(work.Staging);
        Directory.CreateDirectory(work.Staging);
        try
        {
            IReadOnlyList<RankedModel> ranked = WriteTables();
            manifest.Write(work.Staging);
            if (study.Writes(Output.Report))
            {
                // The report reads run.json, which must then list the report's own files.
                Draw();
                manifest.Write(work.Staging);
            }

            workers.Cancellation.ThrowIfCancellationRequested();
            new Publisher(work.Results, work.Root).Publish(work.Staging);
            work.Discard();
            return new RunSummary(work.Results, ranking.Criterion, ranked, failures.All)
            {
                Messages = [.. Processor.Warnings(processors), .. messages.All],
                Calls = [.. calls.Select(one => new PluginCalls(one.Key.Method, one.Key.Purpose, one.Value))],
            };
        }
        finally
        {
            Publisher.DeleteFolder(work.Staging);
        }
    }

    private IReadOnlyList<RankedModel> WriteTables()
    {
        using var files = new StagedFiles(work.Staging);
        SeriesOutcome? series = null;
        foreach (Job job in Job.All(study))
        {
            JobResult result = Read(job);
            files.Write(result.Parts);
            if (job.Model is not null)
            {
                series!.Add(job, result);
                continue;
            }

            files.Write(series is null ? new FileParts() : Finish(series));
            series = new SeriesOutcome(study, job.Series, result);
        }

        files.Write(Finish(series!));
        files.Flush();
        var staged = new ResultFolder(work.Staging, workers.Cancellation);
        FileParts totals = new Summaries(study, staged).All();
        totals.AddRows(curves?.Rows ?? []);
        IReadOnlyList<RankedModel> ranked = ranking.Finish(totals);
        files.Write(totals);
        return ranked;
    }

    private FileParts Finish(SeriesOutcome series)
    {
        FileParts parts = series.Finish(ranking, failures, messages, workers);
        parts.AddRows(curves is null ? [] : series.Truth(curves));
        return parts;
    }

    private JobResult Read(Job job)
    {
        workers.Cancellation.ThrowIfCancellationRequested();
        JobResult result = work.Journals.Read(job);
        processors.Add(result.Processor);
        manifest.AddTimings(job, result);
        foreach ((string method, string purpose, long count) in result.Calls)
        {
            calls[(method, purpose)] = calls.GetValueOrDefault((method, purpose)) + count;
        }

        result.TestFailures.ForEach(cause => failures.Add(cause, series: result.SeriesName));
        if (job.Model is null && result.Failure is not null)
        {
            failures.Add($"the tests of the data: {result.Failure}", series: result.SeriesName);
        }

        return result;
    }

    // The tables are worth more than their pictures, so a fault in drawing them does not hold them back.
    private void Draw()
    {
        try
        {
            Report.Write(work.Staging, workers.Cancellation);
        }
        catch (Exception fault) when (fault is not OperationCanceledException && SystemFaults.Describe(fault) is null)
        {
            failures.Add($"the report could not be drawn: {fault.GetType().Name}: {fault.Message}");
        }
    }
}
