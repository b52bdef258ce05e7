using ModelHost.Execution;
using ModelHost.Execution.Slurm;
using ModelHost.Studies;

namespace ModelHost;

/// <summary>A study that has been read and checked against its data and plugins, and is ready to run.</summary>
public sealed class Study
{
    internal Study(StudyPlan plan, string? folder = null, IEnumerable<string>? notes = null)
    {
        Plan = plan;
        Folder = folder ?? plan.Folder;
        Notes =
        [
            .. notes ?? [],
            .. PluginDescription.NotesOn(plan.Choices.Select(choice => choice.Plugin)),
            .. plan.Catalog.Warnings,
            .. plan.Catalog.Faults.Select(fault => $"a plugin failed to load: {fault}"),
            .. plan.Series.Notes,
            .. plan.Models.OfType<ImportPlan>().SelectMany(model => model.Notes).Distinct(),
        ];
    }

    /// <summary>The study's <c>name</c>, or else its file's.</summary>
    public string Name => Plan.Name;

    /// <summary>The study's file.</summary>
    public string Path => Plan.Path;

    /// <summary>Where the results go, unless <see cref="RunOptions.Folder"/> says otherwise.</summary>
    public string Folder { get; }

    /// <summary>The name of every model, with lists expanded, in the study's order.</summary>
    public IReadOnlyList<string> ModelNames => Plan.ModelNames;

    /// <summary>How many series the data hold.</summary>
    public int SeriesCount => Plan.Series.Count;

    /// <summary>How many tests there are, with lists expanded.</summary>
    public int TestCount => Plan.Tests.Count;

    /// <summary>
    /// What the user should hear before a run: outside plugins, plugins that failed, doubts about data.
    /// </summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>Each key that has no effect, with its place and the reason. The study runs all the same.</summary>
    public IReadOnlyList<InputError> Warnings => field ??= IdleKeys.In(Plan);

    internal StudyPlan Plan { get; }

    internal IReadOnlyList<Notice> KnownFailures { get; init; } = [];

    /// <summary>
    /// Constructs every plugin that the study uses. A run does so by itself, and fails only the models of a plugin that
    /// cannot start; this finds such a plugin beforehand.
    /// </summary>
    /// <exception cref="InputException">Some plugins cannot start.</exception>
    public void StartPlugins()
    {
        string[] faults =
        [
            .. Plan.Choices.Select(choice => choice.StartFault())
                .Concat(Plan.Choices.Select(choice => choice.Plugin).Distinct().Select(one => one?.RuntimeFault()))
                .OfType<string>()
                .Distinct(),
        ];
        if (faults.Length > 0)
        {
            throw new InputException([.. faults.Select(fault => new InputError(new Place(Path), fault))]);
        }
    }

    /// <summary>Runs the study, and replaces the folder's results once the new ones are whole.</summary>
    /// <exception cref="InputException">The folder is in use, or holds a run that cannot be resumed.</exception>
    public RunSummary Run(RunOptions? options = null, CancellationToken cancellation = default)
    {
        RunSummary summary = Prepare(options, cancellation).RunAll();
        return summary with { Failures = [.. KnownFailures, .. summary.Failures] };
    }

    /// <summary>Does one part of the study's jobs, or what is left of it, for <see cref="Merge"/> to join.</summary>
    /// <param name="number">Which part, from 1.</param>
    /// <param name="count">How many parts there are.</param>
    /// <param name="options">How to run. All parts need the same folder.</param>
    /// <param name="cancellation">Stops the work. Finished jobs are kept.</param>
    /// <exception cref="InputException">The part is running already, or the folder holds another run.</exception>
    public void RunShard(int number, int count, RunOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(number);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(number, count);
        Prepare(options, cancellation).RunShard(new Shard(number, count));
    }

    /// <summary>Joins the parts that <see cref="RunShard"/> did into the results that a plain run gives.</summary>
    /// <exception cref="InputException">Some jobs are not finished, or belong to another study.</exception>
    public RunSummary Merge(RunOptions? options = null, CancellationToken cancellation = default) =>
        Prepare(options, cancellation).Merge();

    /// <summary>
    /// Runs the study as a Slurm job array, or takes over the array that an earlier call left. Cancelling ends only
    /// the wait; <see cref="UnfinishedRun.Stop"/> ends the array.
    /// </summary>
    /// <returns>What the run came to, or null if it was left to run detached.</returns>
    /// <exception cref="InputException">Slurm is absent or refused the array, or the folder is in use.</exception>
    /// <exception cref="IOException">Some shards failed at every attempt, or Slurm did not answer.</exception>
    public RunSummary? RunOnSlurm(
        SlurmOptions slurm, RunOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(slurm.Shards);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(slurm.ThreadsPerShard);
        ArgumentOutOfRangeException.ThrowIfNegative(slurm.Retries);
        ArgumentOutOfRangeException.ThrowIfZero(slurm.Command.Count);
        return new SlurmRun(Prepare(options, cancellation), slurm, new LoginNode(cancellation)).Run();
    }

    private StudyRun Prepare(RunOptions? options, CancellationToken cancellation)
    {
        options ??= new RunOptions();
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.Threads);
        return new StudyRun(Plan, options.Folder ?? Folder, options, cancellation);
    }
}
