using System.CommandLine;

namespace ModelHost.Cli.Commands;

/// <summary>Shows how a data file is read.</summary>
internal sealed class DataCommand : ToolCommand
{
    private readonly Argument<string> path = new("file") { Description = "A data file, or - for standard input." };

    private readonly Option<string[]> columns = new("--column")
    {
        Description = "A column to print. May be repeated. [default: all that hold numbers]",
        HelpName = "name",
    };

    private readonly DataFlags flags;

    public DataCommand()
        : base("data", "Prints a data file as it is understood, in plain CSV. The guesses go to standard error.")
    {
        Add(path);
        Add(columns);
        flags = new DataFlags(this);
    }

    public override ExitCode Run(ParseResult parsed, CancellationToken cancellation)
    {
        var options = new SeriesFileOptions
        {
            DataKeys = flags.Read(parsed),
            Columns = parsed.GetValue(columns) ?? [],
            Log = Messages.Say,
        };
        SeriesFile file = SeriesFile.Read(DataArgument.Checked(parsed.GetRequiredValue(path)), options, cancellation);
        using var output = new BufferedStream(Console.OpenStandardOutput(), 1 << 16);
        file.WriteCsv(output, cancellation);
        return ExitCode.Done;
    }
}
