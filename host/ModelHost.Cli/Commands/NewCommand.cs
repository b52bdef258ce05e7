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

    private readonly Option<string?> language =
        new("--language") { Description = "r or python, for a plugin in a script. The default is csharp." };

    public NewCommand()
        : base("new", "Writes a working plugin, or a starter study, into this folder.")
    {
        Add(kind);
        Add(name);
        Add(project);
        Add(language);
    }

    public override ExitCode Run(ParseResult parsed, CancellationToken cancellation)
    {
        string wanted = parsed.GetRequiredValue(kind);
        var form = new NewPluginOptions { AsProject = parsed.GetValue(project), Language = parsed.GetValue(language) };
        if (!Kinds.Contains(wanted))
        {
            throw new InputException(default(Place), Spelling.Unknown("kind", wanted, Kinds));
        }

        if (wanted == StudyKind && form != new NewPluginOptions())
        {
            throw new InputException(
                default(Place), $"{(form.AsProject ? project.Name : language.Name)} is for plugins only");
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
            WritePlugin(host, wanted, parsed.GetRequiredValue(name), form);
        }

        return ExitCode.Done;
    }

    private static void WritePlugin(StudyHost host, string kind, string name, NewPluginOptions form)
    {
        NewPlugin plugin = host.CreatePlugin(kind, name, form);
        (string path, string key) = (plugin.Path, plugin.Name);
        Console.WriteLine($"Wrote {path}, a working {kind} for you to edit.");
        Console.WriteLine(plugin.IsRegistered
            ? "plugins.json lets every study in this folder find it."
            : "To let studies find it, add \".\" to \"folders\" in plugins.json.");
        Console.WriteLine("\nNext:");
        if (form.AsProject)
        {
            Console.WriteLine($"  dotnet build {path}");
        }

        Console.WriteLine($"  modelhost plugins check {path}");
        string use = kind == "test" ? $"`tests: [{key}]` in a study" : $"`{kind}: {key}` in a study's model";
        Console.WriteLine($"\nThen write {use}. `modelhost new study trial` writes a study to start from.");
    }
}
