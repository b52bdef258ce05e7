using ModelHost.Documents;
using ModelHost.Plugins;

namespace ModelHost.Studies;

/// <summary>
/// Reads a model with <c>tune</c>, whose lists give candidates. Lists within <c>tune</c> give models.
/// </summary>
/// <param name="binder">Collects the faults.</param>
/// <param name="choices">Reads plugins and their options.</param>
/// <param name="expand">Reads a model without <c>tune</c>.</param>
internal sealed class TuningReader(
    Binder binder, ChoiceReader choices, Func<ScalarNode, DocumentNode, IEnumerable<FitPlan>> expand)
{
    public IEnumerable<FitPlan> Read(ScalarNode name, MapNode model)
    {
        if (model[Tuning.Key] is not MapNode node)
        {
            binder.Report(model.PlaceOf(Tuning.Key), "`tune` needs keys, such as {by: ...}, or {} for its defaults");
            return [];
        }

        (string Label, FitPlan Plan)[] candidates = CandidatesOf(name, model.Without(Tuning.Key), node["candidates"]);
        IReadOnlyList<Choice> Listed(string key, PluginKind kind, string fallback) =>
            choices.Read(node[key] ?? new ScalarNode(node.Place, fallback), kind);
        IReadOnlyList<Choice> validations = Listed("by", PluginKind.Validation, StudyDefaults.Validation);
        IReadOnlyList<Choice> scores = Listed("score", PluginKind.Score, StudyDefaults.TuningScore);
        foreach (Choice score in scores.Where(score => ScorePlan.IdealOf(score) is not null))
        {
            binder.Report(node.PlaceOf("score"), $"{score.Plugin} is not best when lowest, so it cannot tune");
        }

        (TuneSection Section, MapNode Varied)[] variants =
        [
            .. ChoiceReader.Expand(node, typeof(TuneSection))
                .Select(one => (binder.Bind<TuneSection>(one.Settings, "`tune`"), one.Varied)),
        ];
        return from validation in candidates.Length > 0 ? validations : []
               from score in scores
               from variant in variants
               let labels = new[] { name.Text, validation.Label, score.Label, $"{variant.Varied}" }
               select Tuned(
                   string.Join('/', labels.Where(label => !string.IsNullOrEmpty(label))),
                   new Tuning(validation, score, variant.Section.Horizon, candidates));
    }

    // The candidate that needs the most rows stands for all in the checks of the study.
    private static FitPlan Tuned(string name, Tuning tuning)
    {
        (string Label, FitPlan Plan)[] named =
            [.. tuning.Candidates.Select(one => (one.Label, one.Plan with { Name = name }))];
        return named.Select(candidate => candidate.Plan).MaxBy(plan => plan.Needs.Memory + plan.Needs.Rows)! with
        {
            Tuning = tuning with { Candidates = named },
        };
    }

    private (string Label, FitPlan Plan)[] CandidatesOf(ScalarNode name, MapNode model, DocumentNode? named)
    {
        IReadOnlyList<MapEntry> entries = (named as MapNode)?.Entries ?? [];
        bool areModels = entries.All(one => one.Value is MapNode keys && keys[Tuning.Key] is null);
        if (named is not null && (entries.Count == 0 || !areModels))
        {
            binder.Report(
                named.Place, "`candidates` needs a name and keys of a model for each, such as short: {order: 1}");
            return [];
        }

        IEnumerable<(string Name, MapNode Keys)> definitions = named is null
            ? [("", model)]
            : entries.Select(entry => (entry.Key.Text, ((MapNode)entry.Value).Entries
                .Aggregate(model, (all, key) => all.With(key.Key.Text, key.Value))));
        (string Label, FitPlan Plan)[] candidates =
        [
            .. (from definition in definitions
                from plan in expand(name, definition.Keys)
                let label = (definition.Name + plan.Name[name.Text.Length..]).TrimStart('/')
                select (label == "" ? name.Text : label, plan)).Take(Limits.Models + 1),
        ];
        if (candidates.Length > Limits.Models)
        {
            binder.Report(name.Place, $"model '{name}' passes the limit of {Limits.Models} candidates");
            return [];
        }

        foreach (var twins in candidates.GroupBy(candidate => candidate.Label).Where(same => same.Count() > 1))
        {
            binder.Report(name.Place, $"model '{name}' has the candidate {twins.Key} twice");
        }

        return candidates;
    }
}
