using System.CommandLine;

namespace ModelHost.Cli.Commands;

internal sealed class AutoCommand : ToolCommand
{
    private readonly Argument<string> path = new("data") { Description = "The data file; - is standard input." };

    private readonly Option<string[]> targets = new("--target")
    {
        Description = "The column to model. May be repeated. [default: those that hold measurements, up to 6]",
        HelpName = "name",
    };

    private readonly Option<string[]> known = new("--known")
    {
        Description = "An input whose future values are given. May be repeated.",
        HelpName = "name",
    };

    private readonly Option<int?> horizon =
        Count("--horizon", "How many steps to forecast. [default: a season, from 6 to 24]", Limits.Horizon);

    private readonly Option<int?> last =
        Count("--last", "How many of the last rows to backtest. [default: a quarter, up to 200]");

    private readonly Option<string> candidates = new("--candidates")
    {
        Description = "A file of further `models`, written as in a study, which may join the recommended pool.",
        HelpName = "file",
    };

    private readonly DataFlags dataFlags;

    public AutoCommand()
        : base("auto", "Writes a study that suits a data file, runs it, and leaves it beside the results to edit.")
    {
        Add(path);
        Add(targets);
        Add(known);
        Add(horizon);
        Add(last);
        Add(candidates);
        Add(Out);
        Add(Threads);
        Add(PluginPaths);
        dataFlags = new DataFlags(this);
    }

    public override ExitCode Run(ParseResult parsed, CancellationToken cancellation)
    {
        RunOptions run = ReadRunOptions(parsed);
        var options = new AutoOptions
        {
            Targets = parsed.GetValue(targets) ?? [],
            Known = parsed.GetValue(known) ?? [],
            Horizon = parsed.GetValue(horizon),
            Last = parsed.GetValue(last),
            Candidates = parsed.GetValue(candidates),
            DataKeys = dataFlags.Read(parsed),
            Folder = run.Folder,
            Threads = run.Threads,
        };
        string file = DataArgument.Checked(parsed.GetRequiredValue(path));
        Study study = CreateHost(parsed).Auto(file, options, cancellation);
        ShowNotes(study.Notes);
        ExitCode outcome = SummaryDisplay.Show(
            ProgressDisplay.Show("auto", progress => study.Run(run with { Progress = progress }, cancellation)));
        Console.WriteLine($"Study:   {study.Path}");
        return outcome;
    }
}
