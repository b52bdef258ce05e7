using System.Text.Json.Nodes;
using ModelHost.Documents;
using ModelHost.Plugins;
using ModelHost.Transforms;
using Paths = System.IO.Path;

namespace ModelHost.Studies;

/// <summary>What a study asks for, checked against its data and plugins. It cannot change, nor run itself.</summary>
internal sealed class StudyPlan
{
    public required string Path { get; init; }

    public required string Text { get; init; }

    /// <summary>The changes that were made to the text, each as <c>key.path=value</c>.</summary>
    public required IReadOnlyList<string> Settings { get; init; }

    /// <summary>The keys as written, with the settings applied.</summary>
    public required DocumentNode Document { get; init; }

    public required StudyFile File { get; init; }

    public required PluginCatalog Catalog { get; init; }

    public required SeriesSource Series { get; init; }

    /// <summary>The targets and inputs.</summary>
    public required Specification Columns { get; init; }

    public required IReadOnlyList<TransformStep> Transforms { get; init; }

    public required IReadOnlyList<ModelPlan> Models { get; init; }

    public required IReadOnlyList<TestPlan> Tests { get; init; }

    public required string? Baseline { get; init; }

    public required Scoring Scoring { get; init; }

    public string Name => File.Name ?? FileName;

    public IReadOnlyList<string> ModelNames => [.. Models.Select(model => model.Name)];

    public IEnumerable<Choice> Choices =>
        Models.SelectMany(model => model.Choices).Concat(Tests.Select(test => test.Test))
            .Concat(Transforms.Select(step => step.Choice))
            .Concat(Scoring.Scores.Select(score => score.Score));

    /// <summary>Every form that a fitted model may take.</summary>
    public IEnumerable<FitPlan> Forms => Models.OfType<FitPlan>().SelectMany(model => model.Forms);

    public ForecastFigures ForecastFigures => ForecastFigures.Of(File.Forecast?.Levels, File.Forecast?.Above);

    public ForecastFigures BacktestFigures => ForecastFigures.OfBacktest(File);

    /// <summary>Where the results go unless the run says otherwise.</summary>
    public string Folder => File.Out is { } folder
        ? Paths.GetRelativePath(".", Paths.Combine(Paths.GetDirectoryName(Path) ?? "", folder))
        : Paths.Combine("results", FileName);

    private string FileName => Paths.GetFileNameWithoutExtension(Path);

    /// <summary>Whether the models are ranked by their error against the truth, for want of a backtest.</summary>
    public bool IsRankedByTruth => File.Backtest is null
        && Series.Simulation is { HasTrueMeans: true }
        && Forms.Any(model => model.Transforms.Count == 0);

    public bool Writes(Output output) => !File.Omit.Contains(output);

    /// <summary>The study with every list expanded and every default filled in. It is a valid study itself.</summary>
    public JsonObject ToJson()
    {
        JsonObject json = OptionJson.Record(File);
        json["data"]!["target"] = OptionJson.From(Columns.Targets);
        json["data"]!["transform"] = TransformStep.ToJson(Transforms);
        if (File.Data.Simulate is { } simulate)
        {
            json["data"]!["simulate"] = simulate.ToJson();
        }

        if (json["backtest"] is JsonObject backtest)
        {
            IEnumerable<ScorePlan> named = Scoring.Scores.Where((score, index) =>
                score.IsNamed || Scoring.Compared.Skip(2).Contains(index));
            backtest["scores"] = new JsonArray([.. named.Select(score => score.ToJson())]);
            backtest["rank-by"] = Scoring.Scores[Scoring.RankBy].ToJson();
        }

        json["tests"] = new JsonArray([.. Tests.Select(test => test.ToJson())]);
        json["models"] =
            new JsonObject(Models.Select(model => KeyValuePair.Create(model.Name, (JsonNode?)model.ToJson())));
        return json;
    }
}
