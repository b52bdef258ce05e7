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

    public override ExitCode Run(ParseResult parsed, CancellationToken cancellation)
    {
        Study study = ReadStudy(parsed, cancellation);
        Interruption.AllowTidyStop();
        return SummaryDisplay.Show(study.Merge(ReadRunOptions(parsed), cancellation));
    }
}
