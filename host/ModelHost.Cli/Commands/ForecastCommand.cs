using System.CommandLine;

namespace ModelHost.Cli.Commands;

internal sealed class ForecastCommand : ToolCommand
{
    private readonly Argument<string> path = new("model") { Description = "A file from the models folder of a run." };

    private readonly Option<string?> data = new("--data")
    {
        Description = "Newer data to carry on from, or future inputs alone. [default: the data that were fitted]",
        HelpName = "file",
    };

    private readonly Option<int?> horizon =
        Count("--horizon", "How many steps to forecast. [default: the study's, or 1]", Limits.Horizon);

    public ForecastCommand()
        : base("forecast", "Forecasts from a saved model, and prints the rows of forecasts.csv.")
    {
        Add(path);
        Add(data);
        Add(horizon);
        Add(PluginPaths);
    }

    public override ExitCode Run(ParseResult parsed, CancellationToken cancellation)
    {
        TrainedModel model = CreateHost(parsed).LoadModel(parsed.GetRequiredValue(path), folder: "");
        model = parsed.GetValue(data) is { } file ? model.On(file, cancellation) : model;
        try
        {
            using Stream output = Console.OpenStandardOutput();
            ShowNotes(model.WriteForecasts(output, parsed.GetValue(horizon) ?? model.Horizon ?? 1, cancellation));
            return ExitCode.Done;
        }
        catch (ModelException fault) when (fault.InnerException is MissingValueException)
        {
            throw new InputException(
                new Place(parsed.GetValue(data) ?? parsed.GetRequiredValue(path)),
                $"{fault.Message}. Give --data a file that has it"
                + (model.Known.Count > 0 ? ". It may hold the future inputs alone" : ""));
        }
    }
}
