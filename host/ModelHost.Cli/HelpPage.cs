using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using ModelHost.Cli.Commands;

namespace ModelHost.Cli;

/// <summary>The standard help under the tool's own name, with the cluster's options apart and with examples.</summary>
internal sealed class HelpPage(HelpAction standard) : SynchronousCommandLineAction
{
    public const string ToolName = "modelhost";

    private static readonly Dictionary<string, string[]> Examples = new()
    {
        [RootCommand.ExecutableName] = ["auto sales.csv", "new study trial", "run trial.yaml"],
        ["run"] = ["run study.yaml --set forecast.horizon=6", "run study.yaml --on slurm --shards 50 --time 2:00:00"],
        ["auto"] = ["auto sales.csv --horizon 12"],
        ["validate"] = ["validate study.yaml"],
        ["forecast"] = ["forecast results/study/models/ar.json --data newer.csv --horizon 6"],
        ["table"] = ["table results/study --measure curve_error --format latex > table.tex"],
        ["plot"] = ["plot results/study --width 84mm --label 'ar=AR(2)' --only error"],
        ["simulate"] = ["simulate study.yaml > series.csv", "simulate results/study/models/ar.json --length 200"],
        ["impulse"] = ["impulse results/study/models/ar.json --size 1,-1 --state 'high: y(-1) > 0'"],
        ["data"] = ["data sales.xlsx --column revenue"],
        ["schema"] = ["schema > study.schema.json"],
        ["plugins"] = ["plugins", "plugins pspline"],
        ["check"] = ["plugins check MySmoother.cs"],
        ["new"] = ["new smoother MySmoother", "new fitter my-forest --language python", "new study trial"],
        ["merge"] = ["merge study.yaml"],
        ["cancel"] = ["cancel results/study"],
    };

    public override bool ClearsParseErrors => true;

    public static void Install(RootCommand root)
    {
        HelpOption help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpPage((HelpAction)help.Action!);
    }

    public override int Invoke(ParseResult parseResult)
    {
        Command command = parseResult.CommandResult.Command;
        List<Option> cluster = [.. (command as RunCommand)?.ClusterOptions ?? []];
        cluster.ForEach(option => option.Hidden = true);
        string page = Standard(parseResult).Replace(RootCommand.ExecutableName, ToolName, StringComparison.Ordinal);
        cluster.ForEach(option => option.Hidden = false);

        IEnumerable<string> examples =
            Examples.GetValueOrDefault(command.Name, []).Select(line => $"  {ToolName} {line}");
        string[] parts =
            [page.TrimEnd(), .. Group("On a cluster:", cluster), string.Join('\n', ["Examples:", .. examples])];
        Console.WriteLine(string.Join("\n\n", parts).ReplaceLineEndings());
        return 0;
    }

    // The library lays out only a command's options, so the group poses as a command.
    private string[] Group(string heading, List<Option> options)
    {
        if (options.Count == 0)
        {
            return [];
        }

        var group = new Command("group");
        options.ForEach(group.Add);
        string[] lines = Standard(group.Parse([])).TrimEnd().ReplaceLineEndings("\n").Split('\n');
        int first = Array.FindIndex(lines, line => line.StartsWith("  -", StringComparison.Ordinal));
        return [string.Join('\n', [heading, .. lines[first..]])];
    }

    private string Standard(ParseResult parsed)
    {
        using var text = new StringWriter();
        parsed.InvocationConfiguration.Output = text;
        standard.Invoke(parsed);
        return text.ToString();
    }
}
