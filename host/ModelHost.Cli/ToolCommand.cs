using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using ModelHost.Cli.Commands;

namespace ModelHost.Cli;

/// <summary>A command of the tool. <see cref="Shell"/> runs it, and reports what it throws.</summary>
internal abstract class ToolCommand : Command
{
    protected ToolCommand(string name, string description)
        : base(name, description) => SetAction(_ => { });

    /// <summary>What to tell a user whose command was cut short.</summary>
    public virtual string AfterInterrupt => "";

    /// <summary>What to tell a user whose command the system has failed.</summary>
    public virtual string AfterFault => "";

    /// <summary>Add this to a command that loads plugins.</summary>
    protected Option<string[]> PluginPaths { get; } = new("--plugins")
    {
        Description = "More plugins: a folder, a .cs, .R, .py or .dll file, or a plugins.json. May be repeated.",
        HelpName = "path",
    };

    /// <summary>Add this and <see cref="Threads"/> to a command that runs a study.</summary>
    protected Option<string?> Out { get; } = new("--out")
    {
        Description = "The folder for the results. [default: results/ and the file's name]",
        HelpName = "folder",
    };

    protected Option<int?> Threads { get; } =
        Count("--threads", "How many threads to use. [default: one per core]", 1024);

    public abstract ExitCode Run(ParseResult parsed, CancellationToken cancellation);

    /// <summary>An option for a whole number within bounds.</summary>
    public static Option<int?> Count(string name, string description, int most = int.MaxValue, int least = 1) =>
        new(name)
        {
            Description = description,
            HelpName = "n",
            CustomParser = result =>
            {
                if (!int.TryParse(result.Tokens[0].Value, out int value) || value < least || value > most)
                {
                    string range = most == int.MaxValue ? $"of at least {least}" : $"from {least} to {most}";
                    result.AddError($"{name} must be a whole number {range}, not '{result.Tokens[0].Value}'.");
                }

                return value;
            },
        };

    protected static void ShowNotes(IEnumerable<string> notes) => Messages.Note(notes);

    protected RunOptions ReadRunOptions(ParseResult parsed) => new()
    {
        Folder = parsed.GetValue(Out) is ""
            ? throw new InputException(default(Place), "--out needs a folder")
            : parsed.GetValue(Out),
        Threads = parsed.GetValue(Threads) ?? Environment.ProcessorCount,
        Log = note => ShowNotes([note]),
        ChildCommand = ThisProgram(JobsCommand.Word, parsed),
    };

    /// <summary>A command of this same program with the same plugins, by paths that hold in any folder.</summary>
    protected string[] ThisProgram(string command, ParseResult parsed) =>
    [
        Environment.ProcessPath!,
        .. Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
            ? [typeof(ToolCommand).Assembly.Location]
            : Array.Empty<string>(),
        command,
        .. (parsed.GetValue(PluginPaths) ?? []).SelectMany(
            path => new[] { PluginPaths.Name, Path.Combine(Environment.CurrentDirectory, path) }),
    ];

    protected StudyHost CreateHost(ParseResult parsed, bool showsNotes = true) => new ServiceCollection()
        .AddModelHost(new ModelHostOptions
        {
            PluginPaths = parsed.GetValue(PluginPaths) ?? [],
            OnNote = showsNotes ? note => ShowNotes([note]) : null,
        })
        .BuildServiceProvider()
        .GetRequiredService<StudyHost>();
}
