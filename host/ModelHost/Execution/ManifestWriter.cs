using System.Text.Json;
using ModelHost.Data;
using ModelHost.Documents;
using ModelHost.Evaluation;
using ModelHost.Results;
using ModelHost.Studies;
using ModelHost.Tables;

namespace ModelHost.Execution;

/// <summary>Adds up the timings of a run's jobs, and writes run.json.</summary>
internal sealed class ManifestWriter(StudyPlan study, RunIdentity identity)
{
    private readonly Dictionary<string, Tally> ticks = study.ModelNames.ToDictionary(model => model, _ => new Tally());
    private readonly OrderedDictionary<(string Scenario, string Model), RunningMoments> fitSeconds = [];
    private long testTicks;

    public void AddTimings(Job job, JobResult result)
    {
        testTicks += result.Ticks[Stage.Test];
        if (job.Model is not null)
        {
            ticks[job.Model.Name].Add(result.Ticks);
        }

        if (study.Series.Simulation is not null && job is { Model: not null, Fold: null } && result.Failure is null)
        {
            fitSeconds.At((study.Series.ScenarioOf(result.SeriesName), job.Model.Name))
                .Add(Seconds(result.Ticks[Stage.Fit]));
        }
    }

    public void Write(string folder)
    {
        TimeSeries first = study.Series.Shape(0);
        var manifest = new RunManifest
        {
            Version = 1,
            Tool = Product.NameAndVersion,
            Name = study.Name,
            Seed = study.File.Seed,
            Study = study.ToJson(),
            StudyText = study.Text,
            Inputs =
            [
                .. study.Series.Input is var (path, sha256) ? [new ManifestInput(path, sha256)] : (ManifestInput[])[],
                .. identity.Forecasts.Select(file => new ManifestInput(file.Path, file.Sha256)),
            ],
            Plugins =
            [
                .. identity.Plugins.Select(plugin => new ManifestPlugin(
                    CellText.Word(plugin.Info.Kind), plugin.Info.Name, plugin.Info.Version, plugin.Sha256)
                {
                    Interpreter = plugin.Info.Runtime?.Version,
                }),
            ],
            Data = new ManifestData(
                study.Columns.Targets,
                study.Columns.Inputs,
                study.Series.Count,
                first.Observed,
                first.Time.Period,
                study.Series.Notes),
            Models = study.ModelNames,
            Baseline = study.Baseline,
            Timings = ticks.ToDictionary(
                model => model.Key,
                model => Stage.OfModels.ToDictionary(stage => stage, stage => Seconds(model.Value[stage]))),
            TestSeconds = Seconds(testTicks),
            Scenarios = [.. (study.Series.Simulation?.Scenarios ?? []).Select(Describe)],
            Files = [.. Publisher.FilesIn(folder).Union([RunManifest.FileName])],
        };
        using FileStream stream = File.Create(Path.Combine(folder, RunManifest.FileName));
        using (var writer = new Utf8JsonWriter(stream, OptionJson.Layout))
        {
            JsonSerializer.Serialize(writer, manifest, RunManifestJson.Default.RunManifest);
        }

        stream.WriteByte((byte)'\n');
    }

    private static double Seconds(long ticks) => TimeSpan.FromTicks(ticks).TotalSeconds;

    private ManifestScenario Describe(Scenario scenario) => new(
        scenario.Name,
        scenario.Process,
        scenario.Family,
        scenario.Length,
        fitSeconds.Where(cell => cell.Key.Scenario == scenario.Name).ToDictionary(
            cell => cell.Key.Model,
            cell => new ManifestSeconds(cell.Value.Count, cell.Value.Mean!.Value, cell.Value.StandardError)));
}
