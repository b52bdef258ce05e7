using ModelHost.Documents;
using ModelHost.Expressions;
using ModelHost.Plugins;
using ModelHost.Transforms;

namespace ModelHost.Studies;

/// <summary>Turns the definition of a fitted model into plans: one per combination of its lists.</summary>
/// <param name="binder">Collects the faults.</param>
/// <param name="choices">Reads plugins and their options.</param>
/// <param name="columns">The targets and inputs.</param>
/// <param name="transforms">The data's transforms, for models with none of their own.</param>
/// <param name="timeLimit">The study's limit on a fit.</param>
internal sealed class DefinitionReader(
    Binder binder,
    ChoiceReader choices,
    Specification columns,
    IReadOnlyList<TransformStep> transforms,
    double? timeLimit)
{
    /// <summary>The name of a model that stands outside any study, unless it is given one.</summary>
    public const string LoneModel = "model";

    /// <summary>Reads a single model from its text, for a series of <paramref name="rows"/> rows.</summary>
    public static FitPlan ReadOne(string text, Specification columns, int rows, PluginCatalog catalog) =>
        ReadOne(LoneModel, DocumentReader.Parse(text, LoneModel), columns, rows, catalog);

    /// <summary>Reads a single model, for a series of <paramref name="rows"/> rows.</summary>
    public static FitPlan ReadOne(
        string name, DocumentNode node, Specification columns, int rows, PluginCatalog catalog)
    {
        var binder = new Binder { Columns = [.. columns.Targets, .. columns.Inputs] };
        var reader = new DefinitionReader(binder, new ChoiceReader(catalog, binder), columns, [], timeLimit: null);
        FitPlan[] plans = [.. reader.Read(new ScalarNode(node.Place, name), node).Take(2)];
        TermCheck.OfColumns(binder, columns);
        binder.ThrowIfFaulty();
        if (plans is not [FitPlan plan])
        {
            throw new InputException(node.Place, "its lists make several models. Fit one at a time, or run a study");
        }

        int needed = plan.Needs.Memory + plan.Needs.Rows;
        return rows >= needed
            ? plan
            : throw new InputException(node.Place, $"it needs {needed} rows, and the series has {rows}");
    }

    public IEnumerable<FitPlan> Read(ScalarNode name, DocumentNode node)
    {
        if (string.IsNullOrWhiteSpace(name.Text) || node is not MapNode map)
        {
            binder.Report(name.Place, "a model needs a name and keys, such as ar: {fitter: ..., order: 2}");
            return [];
        }

        if (map[Tuning.Key] is not null)
        {
            return new TuningReader(binder, choices, Read).Read(name, map);
        }

        IReadOnlyList<Choice> Listed(string key, PluginKind kind, string fallback) =>
            choices.Read(map[key] ?? new ScalarNode(name.Place, fallback), kind);

        IReadOnlyList<Choice> fitters = map["fitter"] is { } given ? choices.Read(given, PluginKind.Fitter) : [];
        map = map.Without([.. MisplacedOptions(map, fitters)]);
        var variants = ChoiceReader.Expand(map, typeof(ModelSection)).Select(one => Variant(name, one)).ToList();
        IReadOnlyList<Choice> smoothers = Listed("smoother", PluginKind.Smoother, StudyDefaults.Smoother);
        IReadOnlyList<Choice> selectors = Listed("selector", PluginKind.Selector, StudyDefaults.Selector);
        IReadOnlyList<SmoothingChoice>? smoothings =
            map[SmoothingChoice.Key] is { } named ? SmoothingChoice.Read(named, choices) : null;
        IReadOnlyList<FamilyChoice> families = FamilyChoice.Read(map[FamilyChoice.Key], choices);
        IReadOnlyList<VarianceChoice> variances = VarianceChoice.Read(map[VarianceChoice.Key], choices);
        IReadOnlyList<Choice> forecasters = Listed("forecaster", PluginKind.Forecaster, StudyDefaults.Forecaster);
        IReadOnlyList<TransformChoice> chains = map[TransformChoice.Key] is { } steps
            ? new TransformReader(choices, binder).Read(steps)
            : [new(transforms, Label: null)];
        bool sound = variants.All(variant => variant.IsSound);
        IEnumerable<FitPlan> expanded =
            from fitter in fitters
            from smoother in smoothers
            from selector in selectors
            from smoothing in smoothings ?? [map["selector"] is null ? SmoothingChoice.Auto : new(null, selector)]
            from family in families
            from variance in variances
            from forecaster in forecasters
            from variant in chains.SelectMany(chain => variants.Select(variant => variant with { Chain = chain }))
            where CheckTerms(variant.Terms.Concat(fitter.Terms), fitter) && sound
            where variance.Plugin is null || CheckTerms(variance.Plugin.Terms, variance.Plugin)
            let plugins = new[] { fitter.Label, smoother.Label, selector.Label, smoothing.Label, family.Label }
            let labels = plugins.Prepend(name.Text)
                .Append(variance.Label)
                .Append(forecaster.Label)
                .Append(variant.Chain.Label)
                .Append(variant.Label)
            select new FitPlan(string.Join('/', labels.OfType<string>()), name.Place)
            {
                Family = name.Text,
                Specification = family.AppliedTo(variant.Specification),
                Fitter = fitter,
                Smoother = smoother,
                Selector = selector,
                Smoothing = smoothing,
                Smoothness = variant.Section.Smoothness,
                Loss = variant.Section.Loss,
                Variance = variance.Plugin,
                Forecaster = forecaster,
                Strategy = variant.Section.Strategy,
                Intervals = variant.Section.Intervals,
                Transforms = variant.Chain.Steps,
                TimeLimit = variant.Section.TimeLimit ?? timeLimit,
                RowsPerLag = variant.Section.RowsPerLag,
                LeastRows = variant.Section.LeastRows,
            };
        return expanded.Select(WithNeeds).OfType<FitPlan>();
    }

    private static string? ClashWithDirect(FitPlan plan) => plan switch
    {
        { Variance: not null } =>
            "a `variance` follows one-step errors, and `strategy: direct` has others. Remove one of the two",
        { Distribution: not null } =>
            "a `family` draws each step by itself, and `strategy: direct` draws all together. Remove one of the two",
        _ when !plan.Regresses() =>
            $"{plan.Fitter.Plugin} does not regress on terms here, and so cannot forecast directly. Remove `strategy`",
        _ => null,
    };

    // Reports the keys that are a fitter's, written one level too high.
    private IEnumerable<string> MisplacedOptions(MapNode model, IReadOnlyList<Choice> fitters)
    {
        static bool Has(Type? record, string key) => record is not null && Option.Of(record).Any(o => o.Key == key);
        foreach ((ScalarNode key, _) in model.Entries.Where(entry => !Has(typeof(ModelSection), entry.Key.Text)))
        {
            if (fitters.FirstOrDefault(choice => Has(choice.Plugin?.OptionsType, key.Text)) is { } fitter)
            {
                binder.Report(key.Place, $"`{key}` is the fitter's. Write fitter: {{use: {fitter.Name}, {key}: ...}}");
                yield return key.Text;
            }
        }
    }

    private FitPlan? WithNeeds(FitPlan plan)
    {
        if (plan.Fitter.IsFaulty || plan.Fitter.StartFault() is not null)
        {
            return plan;
        }

        if (FamilyChoice.FaultOf(plan) is { } clash)
        {
            binder.Report(plan.Place, $"model '{plan.Family}': {clash}");
            return null;
        }

        if (plan.Strategy == Strategy.Direct && ClashWithDirect(plan) is { } obstacle)
        {
            binder.Report(plan.Place, $"model '{plan.Family}': {obstacle}");
            return null;
        }

        if (plan.Loss != Loss.Squared && plan.Fitter.Instance<IFitter>() is not IRobustFitter)
        {
            binder.Report(
                plan.Place, $"model '{plan.Family}': {plan.Fitter.Plugin} fits by squares only. Remove `loss`");
            return null;
        }

        if (TermMappingReader.FaultIn(plan) is { } unsuited)
        {
            binder.Report(plan.Place, $"model '{plan.Family}': {unsuited}");
            return null;
        }

        if (plan.Smoothing.NeedsBasis && plan.Smoothness is not null)
        {
            binder.Report(
                plan.Place, $"model '{plan.Family}': `smoothness` leaves REML nothing to choose. Give one of the two");
            return null;
        }

        if (plan.Smoothing.NeedsBasis && plan.Smoother.Plugin?.Type.IsAssignableTo(typeof(IBasisSmoother)) is false)
        {
            binder.Report(
                plan.Place,
                $"model '{plan.Family}': REML needs a smoother with a basis, and '{plan.Smoother.Name}' has none. "
                + "Write `smoothing: auto`, which uses REML wherever it can");
            return null;
        }

        try
        {
            (plan.Fitter.Instance<IFitter>() as IRobustFitter)?.CheckLoss(plan.Loss);
            (int memory, int rows) = plan.Fitter.Instance<IFitter>().Needs(SpelledOut(plan.Specification));
            memory = (plan.Variance?.Terms ?? []).Select(term => term.Term.Memory).Append(memory).Max();
            return plan with { Needs = new DataNeeds(memory + plan.Transforms.Sum(step => step.Memory), rows) };
        }
        catch (ModelException fault)
        {
            binder.Report(plan.Place, $"model '{plan.Family}': {fault.Message}");
            return null;
        }
        catch (Exception)
        {
            // A plugin's own bug is no fault of the study. It shows when the model is fitted, and fails only that.
            return plan;
        }
    }

    // As far as it can be with no data: season() and factor(...) still count as one term each.
    private Specification SpelledOut(Specification written) =>
        written with { Terms = new TermExpansion(binder.Columns).SpellOut(written.Terms, written.Intercept) };

    private ModelVariant Variant(ScalarNode name, (MapNode Settings, MapNode Varied) one)
    {
        int before = binder.ErrorCount, firstTerm = binder.Terms.Count;
        binder.TermMappings = new TermMappingReader(binder, choices).Read;
        ModelSection section = binder.Bind<ModelSection>(one.Settings, $"model '{name}'");
        binder.TermMappings = null;
        var terms = binder.Terms[firstTerm..];
        foreach (Term term in section.Terms.GroupBy(term => term.Name).SelectMany(same => same.Skip(1)))
        {
            Term first = (term as MappedTerm)?.Parts.First() ?? term;
            binder.Report(terms.Find(bound => bound.Term == first).Source.Place, $"term {term} is given twice");
        }

        IntRange orders = section.Order ?? 0;
        Specification written = columns with
        {
            Terms = section.Terms,
            Orders = orders,
            Intercept = section.Intercept,
            Offset = section.Offset,
        };
        if ((long)orders.To * columns.Targets.Count + SpelledOut(written).Terms.Count > Limits.Terms)
        {
            binder.Report(one.Settings.PlaceOf("order"), $"the model passes the limit of {Limits.Terms} terms");
        }

        return new ModelVariant(
            written,
            terms,
            one.Varied.Entries.Count > 0 ? $"{one.Varied}" : null,
            section,
            IsSound: binder.ErrorCount == before);
    }

    private bool CheckTerms(IEnumerable<(Term Term, ScalarNode Source)> terms, Choice fitter)
    {
        // Without the fitter's options there is no telling a parameter from a mistyped column.
        if (fitter.Plugin is null || fitter.IsFaulty)
        {
            return true;
        }

        int before = binder.ErrorCount;
        string[] declared = [.. fitter.Options?.DeclareParameters() ?? []];
        foreach ((Term term, ScalarNode source) in terms)
        {
            foreach (string name in term.Parameters.Keys.Except(declared))
            {
                binder.Report(
                    source.PlaceAt(Math.Max(0, source.Text.IndexOf(name, StringComparison.Ordinal))),
                    Spelling.Unknown("column", name, binder.Columns.Concat(declared))
                    + " A term can use the targets and `known` inputs.");
            }

            foreach (Lag lag in term.Lags.Where(lag => lag.Steps == 0 && lag.Column < columns.Targets.Count))
            {
                binder.Report(
                    source.Place,
                    $"term {term} reads the value being predicted. Use a lag, such as {columns.Lag(lag.Column, 1)}");
            }
        }

        return binder.ErrorCount == before;
    }

    private sealed record ModelVariant(
        Specification Specification,
        IReadOnlyList<(Term Term, ScalarNode Source)> Terms,
        string? Label,
        ModelSection Section,
        bool IsSound)
    {
        public TransformChoice Chain { get; init; } = new([], Label: null);
    }
}
