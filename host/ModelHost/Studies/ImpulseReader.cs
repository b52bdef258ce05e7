using System.Text.Json;
using ModelHost.Data;
using ModelHost.Documents;
using ModelHost.Expressions;

namespace ModelHost.Studies;

/// <summary>Checks the keys of <c>impulse</c> against the columns.</summary>
/// <param name="node">The keys as written.</param>
/// <param name="columns">The targets and inputs.</param>
/// <param name="binder">Collects the faults, and the states' terms.</param>
internal sealed class ImpulseReader(DocumentNode node, Specification columns, Binder binder)
{
    // With fewer, the ends of a 95% band would be the most extreme replicates.
    private const int LeastReplicates = 50;

    private const string NoDeviation = "which have no standard deviation. Compare two scenarios instead";

    /// <summary>Reads options that no study holds, or whose study has been checked.</summary>
    /// <param name="options">The options.</param>
    /// <param name="series">The model's data.</param>
    /// <param name="factors">What the model reads as categories.</param>
    /// <exception cref="InputException">They are at fault.</exception>
    public static ImpulsePlan Read(ImpulseOptions options, TimeSeries series, IEnumerable<Lag> factors)
    {
        Specification columns = series.Columns;
        string json = OptionJson.Record(options with { States = options.States.ToDictionary() }).ToJsonString();
        DocumentNode node = DocumentNode.From(JsonElement.Parse(json), new Place("impulse"));
        var binder = new Binder { Columns = series.Data.Names };
        var reader = new ImpulseReader(node, columns, binder);
        ImpulsePlan plan = reader.Read(binder.Bind<ImpulseOptions>(node, "impulse"));
        reader.RefuseShocksTo(factors, plan, "the model");
        TermCheck.OfColumns(binder, columns);
        binder.ThrowIfFaulty();
        return plan;
    }

    /// <summary>Why a direct model has no responses.</summary>
    public static string NotIterated(string model) =>
        $"model '{model}' has `strategy: direct`, and `impulse` runs a model on step by step. Remove one of the two";

    /// <summary>Checks a study's keys, and that its series has enough histories in each state.</summary>
    public void Check(ImpulseOptions options, IReadOnlyList<ModelPlan> models, SeriesSource? source)
    {
        ImpulsePlan plan = Read(options);
        if (models.Count == 0 && binder.ErrorCount == 0)
        {
            binder.Report(node.Place, "`impulse` needs `models`, whose responses it simulates");
        }

        IEnumerable<FitPlan> forms = models.OfType<FitPlan>().SelectMany(model => model.Forms);
        foreach (IGrouping<string, FitPlan> family in forms.GroupBy(model => model.Family))
        {
            RefuseShocksTo(family.SelectMany(SeriesTerms.FactorLags), plan, $"model '{family.Key}'");
            if (family.Any(form => form.Strategy == Strategy.Direct))
            {
                binder.Report(node.Place, NotIterated(family.Key));
            }
        }

        // Among many series, or simulated ones, a state that is too rare fails that series alone.
        if (binder.ErrorCount > 0 || source is not { Count: 1, Input: not null })
        {
            return;
        }

        TimeSeries series = source.Get(0);
        int memory = models.OfType<FitPlan>().Select(model => model.Needs.Memory).DefaultIfEmpty().Min();
        foreach (ImpulseState state in plan.States)
        {
            try
            {
                state.Origins(series, memory, series.Data.Start);
            }
            catch (ModelException fault)
            {
                binder.Report((node["states"] ?? node).PlaceOf(state.Name), fault.Message);
            }
        }
    }

    private ImpulsePlan Read(ImpulseOptions options)
    {
        if (options.Size.Count == 0 || options.Size.Contains(0))
        {
            binder.Report(node.PlaceOf("size"), "`size` takes standard deviations other than 0, such as [1, -1]");
        }

        if (options.Replicates is > 0 and < LeastReplicates)
        {
            binder.Report(
                node.PlaceOf("replicates"),
                $"`replicates` is {options.Replicates}, and a 95% band needs {LeastReplicates}. Write 0 for no bands");
        }

        IEnumerable<int> shocked = options.Shock.Count == 0
            ? Enumerable.Range(0, columns.Targets.Count)
            : options.Shock.Select(ColumnOf);
        Impulse[] impulses =
            [.. shocked.SelectMany(column => options.Size.Select(size => new Impulse(column, size))).Distinct()];
        ImpulseState[] states = options.States.Count == 0
            ? [new ImpulseState("", Condition: null)]
            : [.. options.States.Keys.Select(name => new ImpulseState(name, ConditionOf(name)))];
        return new ImpulsePlan(impulses, states, options.Horizon, options.Replicates)
        {
            IsCumulative = options.Cumulative,
        };
    }

    // A category's number plus a standard deviation is no category, and the model would take it for the first.
    private void RefuseShocksTo(IEnumerable<Lag> factors, ImpulsePlan plan, string model)
    {
        IEnumerable<string> shocked = factors.Select(lag => lag.Column)
            .Intersect(plan.Impulses.Select(impulse => impulse.Column))
            .Select(column => binder.Columns[column]);

        // Text has been refused already.
        foreach (string name in shocked.Except(columns.CategoricalInputs))
        {
            binder.Report(node.PlaceOf("shock"), $"{model} reads '{name}' as categories, {NoDeviation}");
        }
    }

    private int ColumnOf(string name)
    {
        List<string> names = [.. binder.Columns];
        int column = names.Contains(name)
            ? names.IndexOf(name)
            : names.FindIndex(other => other.Equals(name, StringComparison.OrdinalIgnoreCase));
        if (column < 0)
        {
            binder.Report(
                node.PlaceOf("shock"),
                Spelling.Unknown("column", name, names) + " A shock can hit the targets and `known` inputs.");
        }
        else if (columns.CategoricalInputs.Contains(names[column]))
        {
            binder.Report(node.PlaceOf("shock"), $"'{name}' holds categories, {NoDeviation}");
        }

        return column;
    }

    private ExpressionTerm? ConditionOf(string name)
    {
        var source = (ScalarNode)node["states"]![name]!;
        try
        {
            if (name.Trim().Length == 0 || ExpressionTerm.Parse(source.Text, binder.Columns)
                is not [ExpressionTerm { IsCondition: true, Family: null } term])
            {
                throw new ExpressionException(
                    0, $"a state needs a name and one condition, such as high: {columns.Lag(0, 1)} > 0");
            }

            if (term.Parameters.Keys.FirstOrDefault() is { } unknown)
            {
                throw new ExpressionException(0, Spelling.Unknown("column", unknown, binder.Columns));
            }

            foreach (Lag lag in term.Lags.Where(lag => lag.Steps == 0 && lag.Column < columns.Targets.Count))
            {
                binder.Report(
                    source.Place,
                    $"state '{name}' reads a value that the shock changes. "
                    + $"Use a lag, such as {columns.Lag(lag.Column, 1)}");
            }

            binder.Terms.Add((term, source));
            return term;
        }
        catch (ExpressionException fault)
        {
            binder.Report(source.PlaceAt(fault.Offset), fault.Message);
            return null;
        }
    }
}
