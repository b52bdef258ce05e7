using System.CommandLine;
using System.Text.Json;

namespace ModelHost.Cli.Commands;

internal sealed class SimulateCommand : ToolCommand
{
    private readonly Argument<string> path =
        new("source") { Description = "A simulation study, or a file from the models folder of a run." };

    private readonly Option<int?> length =
        Count("--length", "The rows of each series. [default: the study's; a model needs it]");

    private readonly Option<int?> replicates = Count("--replicates", "How many series. [default: the study's, or 1]");

    private readonly Option<long?> seed =
        new("--seed") { Description = "Every draw derives from it. [default: the study's]", HelpName = "n" };

    private readonly Option<string[]> settings = StudyCommand.SettingsOption();

    private readonly Option<string?> data = new("--data")
    {
        Description = "For a model: newer data to carry on from, or the future of its inputs.",
        HelpName = "file",
    };

    public SimulateCommand()
        : base("simulate", "Prints the series that a study would run on, or series from a saved model, as CSV.")
    {
        Add(path);
        Add(length);
        Add(replicates);
        Add(seed);
        Add(settings);
        Add(data);
        Add(PluginPaths);
    }

    public override ExitCode Run(ParseResult parsed, CancellationToken cancellation)
    {
        string file = parsed.GetRequiredValue(path);
        bool isModel = IsSavedModel(file);
        Option foreign = isModel ? settings : data;
        if (parsed.GetResult(foreign) is { Implicit: false })
        {
            throw new InputException(
                new Place(file), $"{foreign.Name} does not apply to a {(isModel ? "model" : "study")}");
        }

        using Stream output = Console.OpenStandardOutput();
        if (isModel)
        {
            FromModel(parsed, file, output, cancellation);
        }
        else
        {
            string[] changes = [.. parsed.GetValue(settings) ?? [], .. Changes(parsed)];
            CreateHost(parsed).Simulate(file, output, changes, cancellation);
        }

        return ExitCode.Done;
    }

    // A study may be JSON too.
    private static bool IsSavedModel(string file)
    {
        try
        {
            using JsonDocument? json = File.Exists(file) ? JsonDocument.Parse(File.ReadAllBytes(file)) : null;
            return json?.RootElement is { ValueKind: JsonValueKind.Object } root
                && root.TryGetProperty("format", out _);
        }
        catch (JsonException)
        {
            return false;
        }
    }

    private IEnumerable<string> Changes(ParseResult parsed) =>
        from change in new (string Key, long? Value)[]
        {
            ("data.simulate.length", parsed.GetValue(length)),
            ("data.simulate.replicates", parsed.GetValue(replicates)),
            ("seed", parsed.GetValue(seed)),
        }
        where change.Value is not null
        select FormattableString.Invariant($"{change.Key}={change.Value}");

    private void FromModel(ParseResult parsed, string file, Stream output, CancellationToken cancellation)
    {
        if (parsed.GetValue(length) is not int rows || rows > Limits.Horizon)
        {
            throw new InputException(
                new Place(file), $"a saved model needs --length, of at most {Limits.Horizon} rows");
        }

        TrainedModel model = CreateHost(parsed).LoadModel(file, folder: "");
        model = parsed.GetValue(data) is { } newer ? model.On(newer, cancellation) : model;
        try
        {
            model.Simulate(output, rows, parsed.GetValue(replicates) ?? 1, parsed.GetValue(seed), cancellation);
        }
        catch (ModelException fault) when (fault.InnerException is MissingValueException)
        {
            throw new InputException(
                new Place(parsed.GetValue(data) ?? file), $"{fault.Message}. Give --data a file that has it");
        }
    }
}
