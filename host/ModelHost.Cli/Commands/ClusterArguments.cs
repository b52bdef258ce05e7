using System.CommandLine;

namespace ModelHost.Cli.Commands;

/// <summary>The options of <c>run</c> that concern a cluster.</summary>
internal sealed class ClusterArguments
{
    // The most tasks that Slurm allows an array by default.
    private const int MostShards = 1000;

    private static readonly SlurmOptions Defaults = new() { Command = [] };

    private readonly Option<string?> on =
        new Option<string?>("--on") { Description = "Where to run. The options below need slurm. [default: local]" }
            .AcceptOnlyFromAmong("local", "slurm");

    private readonly Option<int?> shards = ToolCommand.Count(
        "--shards", $"The tasks of the job array. [default: {Defaults.Shards}]", MostShards);

    private readonly Option<int?> retries = ToolCommand.Count(
        "--retries", $"How often to resubmit a lost shard. [default: {Defaults.Retries}]", most: 100, least: 0);

    private readonly Option<int?> patience = ToolCommand.Count(
        "--patience",
        $"For how many seconds to retry a command that fails. [default: {Defaults.Patience.TotalSeconds}]",
        least: 0);

    private readonly Option<bool> detach =
        new("--detach") { Description = "Submit and return. The same command collects the results later." };

    private readonly Option<string?>[] passed =
    [
        new("--partition") { Description = "The partition." },
        new("--time") { Description = "The time limit of each shard, such as 2:00:00." },
        new("--mem", "--memory") { Description = "The memory of each shard, such as 4G." },
        new("--account") { Description = "The account to charge." },
    ];

    private readonly Option<string[]> others = new("--sbatch")
    {
        Description = "Any other option of sbatch, as in --sbatch=--qos=long. May be repeated.",
        HelpName = "option",
    };

    public IEnumerable<Option> Options => [on, shards, retries, patience, detach, .. passed, others];

    /// <summary>The cluster's options, or null for a local run.</summary>
    public SlurmOptions? Read(ParseResult parsed)
    {
        if (parsed.GetValue(on) != "slurm")
        {
            return Options.Skip(1)
                .FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false }) is { } stray
                ? throw new InputException(default(Place), $"{stray.Name} applies only with --on slurm")
                : null;
        }

        return Defaults with
        {
            Log = Messages.Say,
            Shards = parsed.GetValue(shards) ?? Defaults.Shards,
            Retries = parsed.GetValue(retries) ?? Defaults.Retries,
            Patience = parsed.GetValue(patience) is int seconds ? TimeSpan.FromSeconds(seconds) : Defaults.Patience,
            Detach = parsed.GetValue(detach),
            Arguments =
            [
                .. passed.Where(option => parsed.GetValue(option) is not null)
                    .Select(option => $"{option.Name}={parsed.GetValue(option)}"),
                .. (parsed.GetValue(others) ?? []).Select(Checked),
            ],
        };
    }

    private static string Checked(string option) => option.Split('=')[0] switch
    {
        "--array" or "--job-name" or "--wrap" or "--wait" or "--test-only" or ['-', 'a' or 'J' or 'W', ..] =>
            throw new InputException(
                default(Place), $"--sbatch cannot pass {option}: the run names, sizes and follows its array itself"),
        ['-', _, ..] name when !name.Contains(' ') => option,
        _ => throw new InputException(
            default(Place), $"--sbatch takes one option and its value, as in --sbatch=--qos=long, not '{option}'"),
    };
}
