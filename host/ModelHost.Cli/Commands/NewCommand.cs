using System.CommandLine;

namespace ModelHost.Cli.Commands;

internal sealed class NewCommand : ToolCommand
{
    private const string StudyKind = "study";

    private static readonly string[] Kinds = [.. PluginDescription.Kinds, StudyKind];

    private readonly Argument<string> kind = new("kind") { Description = $"One of: {string.Join(", ", Kinds)}." };

    private readonly Argument<string> name =
        new("name") { Description = "MySmoother gives MySmoother.cs, which studies call my-smoother." };

    private readonly Option<bool> project =
        new("--project") { Description = "Write a project to build, for a plugin with several files or packages." };

    public NewCommand()
        : base("new", "Writes a working plugin, or a starter study, into this folder.")
    {
        Add(kind);
        Add(name);
        Add(project);
    }

    public override ExitCode Run(ParseResult parsed, CancellationToken cancellation)
    {
        string wanted = parsed.GetRequiredValue(kind);
        bool asProject = parsed.GetValue(project);
        if (!Kinds.Contains(wanted) || (wanted == StudyKind && asProject))
        {
            throw new InputException(
                default(Place),
                wanted == StudyKind ? "--project is for plugins only" : Spelling.Unknown("kind", wanted, Kinds));
        }

        StudyHost host = CreateHost(parsed);
        if (wanted == StudyKind)
        {
            string file = host.CreateStudy(parsed.GetRequiredValue(name));
            Console.WriteLine($"Wrote {file}, which runs as it is on simulated series. Next:\n");
            Console.WriteLine($"  modelhost run {file}");
        }
        else
        {
            WritePlugin(host, wanted, parsed.GetRequiredValue(name), asProject);
        }

        return ExitCode.Done;
    }

    private static void WritePlugin(StudyHost host, string kind, string name, bool asProject)
    {
        NewPlugin plugin = host.CreatePlugin(kind, name, new NewPluginOptions { AsProject = asProject });
        (string path, string key) = (plugin.Path, plugin.Name);
        Console.WriteLine($"Wrote {path}, a working {kind} for you to edit.");
        Console.WriteLine(plugin.IsRegistered
            ? "plugins.json lets every study in this folder find it."
            : "To let studies find it, add \".\" to \"folders\" in plugins.json.");
        Console.WriteLine("\nNext:");
        if (asProject)
        {
            Console.WriteLine($"  dotnet build {path}");
        }

        Console.WriteLine($"  modelhost plugins check {path}");
        string use = kind == "test" ? $"`tests: [{key}]` in a study" : $"`{kind}: {key}` in a study's model";
        Console.WriteLine($"\nThen write {use}. `modelhost new study trial` writes a study to start from.");
    }
}
