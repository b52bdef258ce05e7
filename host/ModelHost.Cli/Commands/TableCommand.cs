using System.CommandLine;
using System.Text;

namespace ModelHost.Cli.Commands;

internal sealed class TableCommand : ToolCommand
{
    private readonly Argument<string> folder = new("results") { Description = "The results folder of a simulation." };

    private readonly Option<string?> measure = new("--measure")
    {
        Description = "Such as curve_error, band_coverage, rejected05 or seconds. [default: what ranks the models]",
        HelpName = "name",
    };

    private readonly Option<string> format = new Option<string>("--format")
    {
        Description = "How to write the table.",
        DefaultValueFactory = _ => "markdown",
    }.AcceptOnlyFromAmong("markdown", "latex", "csv");

    public TableCommand()
        : base("table", "Prints a simulation's results for a paper: models by scenarios, with Monte Carlo errors.")
    {
        Add(folder);
        Add(measure);
        Add(format);
    }

    public override ExitCode Run(ParseResult parsed, CancellationToken cancellation)
    {
        TableFormat chosen = Enum.Parse<TableFormat>(parsed.GetRequiredValue(format), ignoreCase: true);
        string table =
            SimulationTable.Write(parsed.GetRequiredValue(folder), parsed.GetValue(measure), chosen, cancellation);
        using Stream output = Console.OpenStandardOutput();
        output.Write(Encoding.UTF8.GetBytes(table));
        return ExitCode.Done;
    }
}
