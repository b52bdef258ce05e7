using ModelHost.Documents;

namespace ModelHost.Studies;

/// <summary>
/// Finds the keys of a study that have no effect. A list or a YAML anchor may give one key to several models, and it is
/// idle only if none of them uses it.
/// </summary>
internal static class IdleKeys
{
    private static readonly string[] PluginKeys =
        ["fitter", "smoother", "selector", SmoothingChoice.Key, FamilyChoice.Key, VarianceChoice.Key, "forecaster"];

    /// <summary>A warning for each, in the order of the file.</summary>
    public static IReadOnlyList<InputError> In(StudyPlan study)
    {
        Dictionary<string, DocumentNode> definitions =
            EntriesOf(study.File.Models).ToDictionary(entry => entry.Key.Text, entry => entry.Value);
        IEnumerable<KeyUse> uses = study.Models.SelectMany(model => UsesBy(model, definitions[model.Family]))
            .Concat(study.Tests.SelectMany(test => UsesOfOptions("", study.File.Tests, test.Test)))
            .Concat(UsesOfSections(study));
        return
        [
            .. uses.GroupBy(use => use.Entry.Key)
                .Select(ofKey => WarningOn([.. ofKey]))
                .OfType<InputError>()
                .OrderBy(warning => (warning.Place.File, warning.Place.Line, warning.Place.Column)),
        ];
    }

    /// <summary>Whether a plugin says that it ignores all of some keys. No plugin is started for nothing.</summary>
    public static bool Ignores(Choice plugin, FitPlan model, ModelKeys keys) =>
        plugin.Plugin?.Type.IsAssignableTo(typeof(IIgnoresKeys)) == true
        && Ask(plugin, () => plugin.Instance<IIgnoresKeys>().IgnoredKeys(model.Specification)).HasFlag(keys);

    private static InputError? WarningOn(KeyUse[] uses)
    {
        // Even where others use it, a list that one model ignores makes copies of that model.
        KeyUse? idle = uses.All(use => use.WhyIdle is not null)
            ? uses[0]
            : Array.Find(uses, use => use is { WhyIdle: not null, MakesModels: true });
        string copies = idle?.MakesModels == true ? ". Its list makes copies of one model" : "";
        return idle is (string subject, (ScalarNode key, _), string why)
            ? new InputError(key.Place, $"{subject}`{key}` has no effect, since {why}{copies}")
            : null;
    }

    private static IEnumerable<KeyUse> UsesBy(ModelPlan model, DocumentNode definition)
    {
        string subject = $"model '{model.Family}': ";
        IEnumerable<KeyUse> own =
            from entry in EntriesOf(definition)
            select new KeyUse(subject, entry, WhyIdle(entry.Key.Text, model))
            {
                MakesModels = entry is { Key.Text: not "terms", Value: ListNode { Items.Count: > 1 } }
                    && definition[Tuning.Key] is null,
            };
        IEnumerable<KeyUse> options =
            from plugin in (model as FitPlan)?.Choices ?? []
            from key in PluginKeys
            from use in UsesOfOptions(subject, definition[key], plugin)
            select use;
        return own.Concat(options);
    }

    private static IEnumerable<KeyUse> UsesOfOptions(string subject, DocumentNode? items, Choice plugin) =>
        from item in items?.AsList() ?? []
        where item["use"]?.AsList().Any(name => $"{name}" == plugin.Name) == true
        from entry in EntriesOf(item)
        select new KeyUse(subject, entry, WhyIdle(entry.Key.Text, plugin));

    private static IEnumerable<KeyUse> UsesOfSections(StudyPlan study) =>
        from entry in EntriesOf(study.Document)
        where entry.Key.Text is "forecast" or "backtest" && study.Models.Count == 0
        select new KeyUse("", entry, "the study has no `models`");

    private static string? WhyIdle(string key, ModelPlan model) => (key, model) switch
    {
        (Tuning.Key, FitPlan { Tuning.Candidates.Count: 1 }) => "the model has no list to give it candidates",
        (_, FitPlan fit) => fit.Forms.All(form => WhyIdle(key, form) is not null) ? WhyIdle(key, fit) : null,
        ("weights" or "combiner" or "drop-runaways", PoolPlan { Members: [FitPlan] }) => "the pool has one member",
        ("intervals", PoolPlan pool) when !pool.Fits.Any(fit => fit.DrawsNoise()) => "no member draws noise",
        ("variance-of", PoolPlan { Options.VarianceOf: { } name } pool)
            when !pool.Fits.Any(fit => PoolSection.IsWithin(fit.Name, name) && fit.Variance is not null) =>
            $"'{name}' has no `variance`",
        _ => null,
    };

    private static string? WhyIdle(string key, FitPlan model)
    {
        bool ByFitter(ModelKeys keys) => Ignores(model.Fitter, model, keys);
        bool ByBoth(ModelKeys keys) =>
            ByFitter(keys) && (model.Variance is null || Ignores(model.Variance, model, keys));

        return key switch
        {
            "order" or "rows-per-lag" when ByFitter(ModelKeys.Order) => $"{model.Fitter.Plugin} ignores it",
            "terms" when ByFitter(ModelKeys.Terms) => $"{model.Fitter.Plugin} ignores it",
            "intercept" when ByFitter(ModelKeys.Intercept) => $"{model.Fitter.Plugin} ignores it",
            "rows-per-lag" when model.Specification.Orders.To <= 1 => "there is no `order` above 1 to lower",
            "smoother" or "smoothness" or SmoothingChoice.Key when ByBoth(ModelKeys.Smoother) =>
                $"{model.Fitter.Plugin} has nothing to smooth",
            SmoothingChoice.Key when model.Smoothness is not null => "`smoothness` leaves it nothing to choose",
            "selector" when ByBoth(ModelKeys.Selector | ModelKeys.Smoother) =>
                $"{model.Fitter.Plugin} has nothing to choose",
            "intervals" when Ignores(model.Forecaster, model, ModelKeys.Intervals) =>
                $"{model.Forecaster.Plugin} ignores it",
            _ => null,
        };
    }

    private static string? WhyIdle(string option, Choice plugin) =>
        Ask(plugin, () => plugin.Options?.FindIdle().ToArray() ?? [])
            ?.FirstOrDefault(idle => Option.KeyOf(idle.Property) == option)?.Message;

    // A plugin's own bug is no fault of the study, and shows when the plugin is run.
    private static T? Ask<T>(Choice plugin, Func<T> question)
    {
        try
        {
            return plugin.Guard(question);
        }
        catch (ModelException)
        {
            return default;
        }
    }

    private static IReadOnlyList<MapEntry> EntriesOf(DocumentNode? node) => (node as MapNode)?.Entries ?? [];

    /// <summary>One model's or test's reading of a key.</summary>
    /// <param name="Subject">How a warning begins.</param>
    /// <param name="Entry">The key as written.</param>
    /// <param name="WhyIdle">Null if it has an effect there.</param>
    private sealed record KeyUse(string Subject, MapEntry Entry, string? WhyIdle)
    {
        public bool MakesModels { get; init; }
    }
}
