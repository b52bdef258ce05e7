using System.CommandLine;

namespace ModelHost.Cli.Commands;

internal sealed class CancelCommand : ToolCommand
{
    private readonly Argument<string> folder = new("folder") { Description = "The run's results folder." };

    public CancelCommand()
        : base("cancel", "Ends an unfinished run and discards its jobs, on Slurm too. Earlier results stay.") =>
        Add(folder);

    public override ExitCode Run(ParseResult parsed, CancellationToken cancellation)
    {
        bool wasUnfinished = UnfinishedRun.Discard(parsed.GetRequiredValue(folder), cancellation);
        Console.WriteLine(wasUnfinished ? "The unfinished run was discarded." : "There is no unfinished run here.");
        return ExitCode.Done;
    }
}
