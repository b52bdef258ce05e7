using System.CommandLine;
using System.Text;

namespace ModelHost.Cli.Commands;

internal sealed class SchemaCommand : ToolCommand
{
    public SchemaCommand()
        : base("schema", "Prints the JSON Schema of study files, with the options of every plugin.") =>
        Add(PluginPaths);

    public override ExitCode Run(ParseResult parsed, CancellationToken cancellation)
    {
        using Stream output = Console.OpenStandardOutput();
        output.Write(Encoding.UTF8.GetBytes(CreateHost(parsed).Schema(folder: "")));
        return ExitCode.Done;
    }
}
