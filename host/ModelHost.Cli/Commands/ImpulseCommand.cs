using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;

namespace ModelHost.Cli.Commands;

internal sealed class ImpulseCommand : ToolCommand
{
    private static readonly ImpulseOptions Defaults = new();

    private readonly Argument<string> path = new("model") { Description = "A file from the models folder of a run." };

    private readonly Option<string[]> shock = new("--shock")
    {
        Description = "A target or known input to shock. May be repeated. [default: every target]",
        HelpName = "column",
    };

    private readonly Option<double[]> size = new("--size")
    {
        Description = "The sizes of the shock in standard deviations, such as 1,-1. [default: 1]",
        HelpName = "list",
        CustomParser = ParseSizes,
    };

    private readonly Option<Dictionary<string, string>> state = new("--state")
    {
        Description = "The histories to start from, such as 'high: y(-1) > 0'. May be repeated. [default: all]",
        HelpName = "name: condition",
        Arity = ArgumentArity.OneOrMore,
        CustomParser = ParseStates,
    };

    private readonly Option<int?> horizon =
        Count("--horizon", $"The last step. [default: {Defaults.Horizon}]", least: 0);

    private readonly Option<int?> replicates = Count(
        "--replicates", $"Refits for the bands, or 0 for none. [default: {Defaults.Replicates}]", least: 0);

    private readonly Option<bool> cumulative =
        new("--cumulative") { Description = "Sum each response from step 0 on." };

    private readonly Option<string?> data = new("--data")
    {
        Description = "The data to take histories from. [default: the rows that the model has kept]",
        HelpName = "file",
    };

    public ImpulseCommand()
        : base("impulse", "Simulates what a shock does in a saved model, and prints the rows of responses.csv.")
    {
        Add(path);
        Add(shock);
        Add(size);
        Add(state);
        Add(horizon);
        Add(replicates);
        Add(cumulative);
        Add(data);
        Add(PluginPaths);
    }

    public override ExitCode Run(ParseResult parsed, CancellationToken cancellation)
    {
        TrainedModel model = CreateHost(parsed).LoadModel(parsed.GetRequiredValue(path), folder: "");
        model = parsed.GetValue(data) is { } file ? model.On(file, cancellation) : model;
        var options = new ImpulseOptions
        {
            Shock = parsed.GetValue(shock) ?? Defaults.Shock,
            Size = parsed.GetValue(size) is [_, ..] sizes ? sizes : Defaults.Size,
            States = parsed.GetValue(state) ?? Defaults.States,
            Horizon = parsed.GetValue(horizon) ?? Defaults.Horizon,
            Replicates = parsed.GetValue(replicates) ?? Defaults.Replicates,
            Cumulative = parsed.GetValue(cumulative),
        };
        using Stream output = Console.OpenStandardOutput();
        ShowNotes(model.WriteResponses(output, options, cancellation));
        return ExitCode.Done;
    }

    private static double[] ParseSizes(ArgumentResult result)
    {
        List<double> sizes = [];
        foreach (string text in result.Tokens.SelectMany(token => token.Value.Split(',')))
        {
            if (!double.TryParse(text, CultureInfo.InvariantCulture, out double value) || !double.IsFinite(value))
            {
                result.AddError($"--size takes numbers, such as 1,-1, not '{text}'.");
            }

            sizes.Add(value);
        }

        return [.. sizes];
    }

    private static Dictionary<string, string> ParseStates(ArgumentResult result)
    {
        Dictionary<string, string> states = [];
        foreach (string text in result.Tokens.Select(token => token.Value))
        {
            if (text.Split(':', 2, StringSplitOptions.TrimEntries) is not [var name, var condition]
                || !states.TryAdd(name, condition))
            {
                result.AddError($"--state takes a new name and a condition, such as 'high: y(-1) > 0', not '{text}'.");
            }
        }

        return states;
    }
}
