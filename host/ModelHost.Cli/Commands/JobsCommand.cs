using System.CommandLine;

namespace ModelHost.Cli.Commands;

/// <summary>The child process in which a run does its jobs when the study uses outside plugins.</summary>
internal sealed class JobsCommand : ToolCommand
{
    public const string Word = "child-jobs";

    public JobsCommand()
        : base(Word, "Does the jobs that a run hands it. Only a run starts this.")
    {
        Hidden = true;
        Add(PluginPaths);
    }

    public override ExitCode Run(ParseResult parsed, CancellationToken cancellation)
    {
        Interruption.AllowTidyStop();

        // The run has already said which plugins it loads.
        CreateHost(parsed, showsNotes: false).RunChildJobs(cancellation);
        return ExitCode.Done;
    }
}
