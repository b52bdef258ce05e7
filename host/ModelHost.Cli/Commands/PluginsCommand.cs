using System.CommandLine;

namespace ModelHost.Cli.Commands;

internal sealed class PluginsCommand : ToolCommand
{
    private readonly Argument<string?> name =
        new("name") { Description = "A plugin whose options to show.", Arity = ArgumentArity.ZeroOrOne };

    public PluginsCommand()
        : base("plugins", "Lists the plugins that a study in this folder can use, or the options of one.")
    {
        Add(name);
        Add(PluginPaths);
    }

    public override ExitCode Run(ParseResult parsed, CancellationToken cancellation)
    {
        PluginList loaded = CreateHost(parsed).ListPlugins(folder: "");
        foreach (InputError fault in loaded.Faults)
        {
            Console.Error.WriteLine($"failed to load: {fault}");
        }

        if (parsed.GetValue(name) is not { } wanted)
        {
            List(loaded.Plugins);
            return loaded.Faults.Count > 0 ? ExitCode.SomeFailed : ExitCode.Done;
        }

        List<PluginDescription> found = [.. loaded.Plugins.Where(plugin => plugin.Name == wanted)];
        found.ForEach(Describe);
        return found.Count > 0
            ? ExitCode.Done
            : throw new InputException(
                default(Place), Spelling.Unknown("plugin", wanted, loaded.Plugins.Select(p => p.Name)));
    }

    private static void List(IReadOnlyList<PluginDescription> plugins)
    {
        int width = plugins.Select(plugin => plugin.Name.Length).DefaultIfEmpty().Max();
        ILookup<string, PluginDescription> byKind = plugins.ToLookup(plugin => plugin.Kind);
        foreach (string kind in PluginDescription.Kinds.Where(byKind.Contains))
        {
            Console.WriteLine($"{char.ToUpperInvariant(kind[0])}{kind[1..]}s");
            foreach (PluginDescription plugin in byKind[kind].OrderBy(plugin => plugin.Name, StringComparer.Ordinal))
            {
                string origin = plugin.IsBuiltIn ? "" : $" ({plugin.Path})";
                Console.WriteLine($"  {plugin.Name.PadRight(width)}  {plugin.Description}{origin}");
            }

            Console.WriteLine();
        }

        Console.WriteLine("`modelhost plugins NAME` shows a plugin's options.");
    }

    private static void Describe(PluginDescription plugin)
    {
        Console.WriteLine($"{plugin}, version {plugin.Version}, {(plugin.IsBuiltIn ? "built in" : plugin.Path)}");
        Console.WriteLine($"{plugin.Description}\n");
        IReadOnlyList<OptionDescription> options = plugin.Options;
        if (options.Count == 0)
        {
            Console.WriteLine("It has no options.");
        }

        Describe(options, "  ");
    }

    private static void Describe(IReadOnlyList<OptionDescription> options, string indent)
    {
        foreach (OptionDescription option in options)
        {
            Console.WriteLine($"{indent}{option.Key}: {option.Values}");
            Console.WriteLine($"{indent}    {option.Description}");

            // A record may hold itself.
            if (indent.Length < 12)
            {
                Describe(option.Options, indent + "    ");
            }
        }
    }
}
