using System.CommandLine;

namespace ModelHost.Cli.Commands;

internal sealed class RunCommand : StudyCommand
{
    private readonly Option<bool> resume =
        new("--resume") { Description = "Keeps the jobs that an interrupted run finished." };

    private readonly Option<(int Number, int Count)?> shard = new("--shard")
    {
        Description = "Does only part I of N, for `modelhost merge` to join.",
        HelpName = "i/n",
        CustomParser = result =>
        {
            int[] numbers =
                [.. result.Tokens[0].Value.Split('/').Select(text => int.TryParse(text, out int n) ? n : 0)];
            if (numbers is [>= 1 and int number, int count] && number <= count)
            {
                return (number, count);
            }

            result.AddError($"--shard takes I/N with I from 1 to N, such as 2/8, not '{result.Tokens[0].Value}'.");
            return null;
        },
    };

    private readonly ClusterArguments cluster = new();

    public RunCommand()
        : base("run", "Runs a study, and writes its tables, saved models and report.")
    {
        Add(Out);
        Add(Threads);
        Add(resume);
        Add(shard);
        cluster.Options.ToList().ForEach(Add);
    }

    public IEnumerable<Option> ClusterOptions => cluster.Options;

    public override string AfterInterrupt => "Earlier results are untouched; add --resume to keep the finished jobs.";

    public override string AfterFault => "Once that is mended, add --resume to keep the finished jobs.";

    public override ExitCode Run(ParseResult parsed, CancellationToken cancellation)
    {
        RunOptions options = ReadRunOptions(parsed) with { Resume = parsed.GetValue(resume) };
        SlurmOptions? slurm = cluster.Read(parsed);
        if (slurm is not null && parsed.GetValue(shard) is not null)
        {
            throw new InputException(default(Place), "--on slurm makes its own shards. Set their number with --shards");
        }

        Study study = ReadStudy(parsed, cancellation);
        if (slurm is not null)
        {
            slurm = slurm with { ThreadsPerShard = parsed.GetValue(Threads) ?? 1, Command = WorkerCommand(parsed) };
            return ClusterDisplay.Run(study, options, slurm, cancellation);
        }

        if (parsed.GetValue(shard) is var (number, count))
        {
            return ProgressDisplay.Show(study.Name, progress =>
            {
                study.RunShard(number, count, options with { Progress = progress }, cancellation);
                Console.WriteLine($"Shard {number}/{count} is finished.");
                return ExitCode.Done;
            });
        }

        return SummaryDisplay.Show(
            ProgressDisplay.Show(
                study.Name, progress => study.Run(options with { Progress = progress }, cancellation)));
    }

    // This same program with the same study, by paths that hold in any working folder.
    private string[] WorkerCommand(ParseResult parsed) =>
    [
        .. ThisProgram(Name, parsed),
        Path.GetFullPath(parsed.GetRequiredValue(StudyPath)),
        .. (parsed.GetValue(Settings) ?? []).SelectMany(setting => new[] { Settings.Name, setting }),
    ];
}
