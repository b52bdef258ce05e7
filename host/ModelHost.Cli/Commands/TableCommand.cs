using System.CommandLine;
using System.Text;

namespace ModelHost.Cli.Commands;

internal sealed class TableCommand : ToolCommand
{
    private readonly Argument<string> folder = new("results") { Description = "The results folder of a run." };

    private readonly Option<string?> measure = new("--measure")
    {
        Description = "Such as crps, curve_error, rejected05 or seconds. [default: what ranks the models]",
        HelpName = "name",
    };

    private readonly Option<string> format = new Option<string>("--format")
    {
        Description = "How to write the table.",
        DefaultValueFactory = _ => "markdown",
    }.AcceptOnlyFromAmong("markdown", "latex", "csv");

    private readonly Option<string> by = new Option<string>("--by")
    {
        Description = "What to set the models against. [default: scenario for a simulation, or else step]",
    }.AcceptOnlyFromAmong("step", "series", "scenario");

    private readonly Option<string?> nullScenario = new("--null")
    {
        Description = "Adjusts rejection rates to the size under this scenario, or part of a name such as phi=0.",
        HelpName = "scenario",
    };

    public TableCommand()
        : base("table", "Prints a run's results as a table for a paper.")
    {
        Add(folder);
        Add(measure);
        Add(by);
        Add(nullScenario);
        Add(format);
    }

    public override ExitCode Run(ParseResult parsed, CancellationToken cancellation)
    {
        string table = new PaperTable
        {
            Measure = parsed.GetValue(measure),
            By = parsed.GetValue(by) is { } axis ? Enum.Parse<TableAxis>(axis, ignoreCase: true) : null,
            Null = parsed.GetValue(nullScenario),
            Format = Enum.Parse<TableFormat>(parsed.GetRequiredValue(format), ignoreCase: true),
        }.Write(parsed.GetRequiredValue(folder), cancellation);
        using Stream output = Console.OpenStandardOutput();
        output.Write(Encoding.UTF8.GetBytes(table));
        return ExitCode.Done;
    }
}
