using System.Text.Json.Nodes;
using ModelHost.Data;
using ModelHost.Documents;
using ModelHost.Evaluation;
using ModelHost.Results;
using ModelHost.Studies;

namespace ModelHost.Execution;

/// <summary>run.json: what was run, on what, with what, and which files came of it.</summary>
internal sealed class RunRecord(StudyPlan study, RunIdentity identity)
{
    private readonly Dictionary<string, Tally> ticks = study.ModelNames.ToDictionary(model => model, _ => new Tally());
    private long testTicks;

    public void AddTimings(Job job, JobResult result)
    {
        testTicks += result.Ticks[Stage.Test];
        if (job.Model is not null)
        {
            ticks[job.Model.Name].Add(result.Ticks);
        }
    }

    public void Write(string folder)
    {
        TimeSeries first = study.Series.Shape(0);
        JsonObject json = new()
        {
            ["version"] = 1,
            ["tool"] = Product.NameAndVersion,
            ["name"] = study.Name,
            ["seed"] = study.File.Seed,
            ["study"] = study.ToJson(),
            ["study_text"] = study.Text,
            ["inputs"] = study.Series.Input is var (path, sha256)
                ? new JsonArray(new JsonObject { ["path"] = path, ["sha256"] = sha256 })
                : [],
            ["plugins"] = OptionJson.From(identity.Plugins.Select(plugin => new JsonObject
            {
                ["kind"] = OptionJson.From(plugin.Info.Kind),
                ["name"] = plugin.Info.Name,
                ["version"] = plugin.Info.Version,
                ["sha256"] = plugin.Sha256,
            })),
            ["data"] = new JsonObject
            {
                ["targets"] = OptionJson.From(study.Columns.Targets),
                ["known"] = OptionJson.From(study.Columns.Inputs),
                ["series_count"] = study.Series.Count,
                ["rows"] = first.Observed,
                ["period"] = first.Time.Period,
                ["notes"] = OptionJson.From(study.Series.Notes),
            },
            ["models"] = OptionJson.From(study.ModelNames),
            ["baseline"] = study.Baseline,
            ["timings"] = OptionJson.From(ticks.ToDictionary(
                model => model.Key,
                model => Stage.OfModels.ToDictionary(stage => stage, stage => Seconds(model.Value[stage])))),
            [Stage.Test] = Seconds(testTicks),
            ["files"] = OptionJson.From(Publisher.FilesIn(folder).Union([Publisher.Manifest])),
        };
        using FileStream stream = File.Create(Path.Combine(folder, Publisher.Manifest));
        OptionJson.Write(json, stream);
    }

    private static double Seconds(long ticks) => TimeSpan.FromTicks(ticks).TotalSeconds;
}
