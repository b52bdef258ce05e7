using System.CommandLine;

namespace ModelHost.Cli.Commands;

internal sealed class MergeCommand : StudyCommand
{
    public MergeCommand()
        : base("merge", "Joins the shards of a study into its results. Give it the arguments that the shards had.")
    {
        Add(Out);
        Add(Threads);
    }

    public override string AfterFault => "The shards' jobs are kept for the next merge.";

    public override ExitCode Run(ParseResult parsed, CancellationToken cancellation) =>
        SummaryDisplay.Show(ReadStudy(parsed, cancellation).Merge(ReadRunOptions(parsed), cancellation));
}
