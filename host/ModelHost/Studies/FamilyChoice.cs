using ModelHost.Documents;
using ModelHost.Expressions;
using ModelHost.Plugins;

namespace ModelHost.Studies;

/// <summary>A model's <c>family</c>: a plugin, or the word for having none.</summary>
/// <param name="Plugin">Null for <see cref="Gaussian"/>.</param>
/// <param name="Label">What it adds to a model's name; null unless it came from a list.</param>
internal sealed record FamilyChoice(Choice? Plugin, string? Label)
{
    public const string Key = "family";
    public const string Gaussian = "gaussian";

    public static IReadOnlyList<FamilyChoice> Read(DocumentNode? node, ChoiceReader choices) => node is null
        ? [new(null, null)]
        :
        [
            .. choices.ReadBeside([Gaussian], node, PluginKind.Family)
                .Select(one => new FamilyChoice(one.Plugin, one.Label)),
        ];

    /// <summary>Why a model's other keys rule out its family or its offset; null if they do not.</summary>
    public static string? FaultOf(FitPlan plan)
    {
        Term? offset = plan.Specification.Offset;
        string? family = plan.Distribution is { } plugin ? $"{Key} '{plugin.Name}'" : null;
        return (family, offset) switch
        {
            (null, null) => null,
            _ when plan.Fitter.Instance<IFitter>() is not IFamilyFitter =>
                $"{plan.Fitter.Plugin} takes no {(family is null ? "`offset`" : $"`{Key}`")}. "
                + "Remove it, or use a fitter that does. docs/families.md lists them",
            (_, ExpressionTerm { Family: not null }) =>
                $"the offset {offset} stands for several terms, and must be one",
            (null, _) => null,
            _ when plan.Loss != Loss.Squared => $"{family} is fitted by its likelihood. Remove `loss`",
            _ when plan.Variance is not null => $"{family} gives the variance itself. Remove `{VarianceChoice.Key}`",
            _ when plan.Transforms is [var first, ..] =>
                $"{family} describes the values as they are, and transform '{first.Choice.Name}' would change them. "
                + $"Write `{TransformChoice.Key}: {TransformChoice.None}` in this model",
            _ => null,
        };
    }

    /// <summary>Gives a model's form this family, and the terms that the family makes of an order.</summary>
    public Specification AppliedTo(Specification form)
    {
        if (Plugin is null)
        {
            return form;
        }

        try
        {
            return form with { Family = new CheckedFamily(Plugin), LagTerms = Plugin.IsFaulty ? null : LagTerms(form) };
        }
        catch (ModelException fault)
        {
            // A plugin's own bug is no fault of the study. It shows when the model is fitted, and fails only that.
            return form with { Family = new CheckedFamily(new Choice(Plugin.Name, fault.Message)) };
        }
    }

    private Dictionary<Lag, Term> LagTerms(Specification form)
    {
        string[] columns = [.. form.Targets, .. form.Inputs];
        return (form with { Terms = [] }).AllTerms.ToDictionary(lag => lag.Lags[0], lag =>
        {
            string text = Plugin!.Call((IFamily family) => family.LagTerm(lag.Name));
            try
            {
                return ExpressionTerm.Parse(text, columns) is [{ Parameters.Count: 0 } term]
                    && term.Lags.SequenceEqual(lag.Lags)
                    ? term
                    : throw new ExpressionException(0, "it must read that lag and nothing else");
            }
            catch (ExpressionException fault)
            {
                throw new ModelException($"{Plugin.Plugin} made the term '{text}' of {lag}: {fault.Message}");
            }
        });
    }
}
