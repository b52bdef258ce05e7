using System.Globalization;
using ModelHost.Documents;
using ModelHost.Expressions;
using ModelHost.Plugins;

namespace ModelHost.Studies;

/// <summary>Reads the terms that are written as mappings, and refuses those that do not suit their model.</summary>
internal sealed class TermMappingReader(Binder binder, ChoiceReader choices)
{
    public const string NoPeriod = "none";

    /// <summary>Why a model cannot have its mapped terms; null if it can.</summary>
    public static string? FaultIn(FitPlan plan) =>
        plan.Specification.Terms.OfType<MappedTerm>().Select(term => FaultIn(plan, term)).OfType<string>()
            .FirstOrDefault();

    /// <summary>The mapping's term, or one for each lag of a range; none if it has faults.</summary>
    public IEnumerable<Term> Read(MapNode map)
    {
        int before = binder.ErrorCount;
        TermSection section = binder.Bind<TermSection>(map, "a term");
        if (binder.ErrorCount > before)
        {
            return [];
        }

        CheckForm(map, section);
        bool isSurface = section.Surface.Count > 0;
        double?[] periods = Periods(section.Period, isSurface ? 2 : 1);
        Choice? smoother = Smoother(section.Smoother);
        IEnumerable<IReadOnlyList<Term>> variables = isSurface ? [section.Surface] : section.Curve.Chunk(1);
        return binder.ErrorCount > before ? [] : variables.Select(terms => new MappedTerm(
            [.. terms.Zip(periods, (term, period) => new SmoothArgument(term, period))],
            section.By,
            smoother,
            section.Name));
    }

    private static string? FaultIn(FitPlan plan, MappedTerm term)
    {
        if (plan.Fitter.Instance<IFitter>() is not ISmoothTermFitter)
        {
            return $"{plan.Fitter.Plugin} takes no term that is written as a mapping, as {term} is. "
                + "Use an additive fitter, or write the term as an expression";
        }

        Choice smoother = term.SmootherChoice ?? plan.Smoother;
        bool lacksBasis = smoother.Plugin?.Type.IsAssignableTo(typeof(IBasisSmoother)) is false;
        bool isSurface = term.Arguments.Count == 2;
        return isSurface && lacksBasis
            ? $"a surface needs a smoother with a basis, and '{smoother.Name}' has none. "
                + $"Give {term} its own, as in {{surface: [x, z], smoother: {StudyDefaults.Smoother}}}"
            : isSurface && plan.Smoothness is not null
                ? $"`smoothness` is one level, and {term} needs one for each direction. Remove `smoothness`"
            : lacksBasis && term.SmootherChoice is not null && plan.Smoothing.NeedsBasis
                ? $"REML needs a smoother with a basis, and '{smoother.Name}' of {term} has none. "
                    + "Write `smoothing: auto`"
            : null;
    }

    private void CheckForm(MapNode map, TermSection section)
    {
        void Refuse(string key, bool isFaulty, string message)
        {
            if (isFaulty)
            {
                binder.Report(map.PlaceOf(key), message);
            }
        }

        bool isSurface = map["surface"] is not null;
        string key = isSurface ? "surface" : "curve";
        Refuse(key, isSurface == section.Curve.Count > 0, "a term needs either `curve` or `surface`");
        Refuse(key, map["curve"] is ListNode, "`curve` takes one variable. For two, write `surface`");
        Refuse(
            key,
            isSurface && !(section.Surface is [var x, var z] && x.Name != z.Name),
            "`surface` takes two different variables, as in [temp, season()]");
        Refuse("by", isSurface && section.By is not null, "`by` goes with a curve, and not with a surface");
        Refuse("name", section.Name is not null && section.Curve.Count > 1, "a range is several terms. Remove `name`");
        Refuse("name", section.Name?.Trim() == "", "`name` is empty");
        Refuse(
            "by",
            section.By is ExpressionTerm { Family: { } family } by && (family is FourierPairs || !by.IsWhole(family)),
            "`by` takes one multiplier, or factor(...) or season(...) alone");
        foreach (ExpressionTerm variable in section.Curve.Concat(section.Surface).OfType<ExpressionTerm>())
        {
            bool isSeason = MappedTerm.SeasonOf(variable) is not null;
            Refuse(
                key,
                variable.Family is not null && !isSeason,
                $"{variable} stands for several terms, and is not one variable. A factor goes in `by`");
            Refuse(key, variable.Root is Operation { Operator: Operator.Linear }, $"{variable} cannot be a curve");
            Refuse("period", isSeason && !isSurface && section.Period is not null, $"{variable} has its own period");
        }
    }

    private double?[] Periods(DocumentNode? node, int count)
    {
        if (node is null || node.AsList().Count == count)
        {
            return node is null ? new double?[count] : [.. node.AsList().Select(Period)];
        }

        binder.Report(node.Place, count == 1
            ? "`period` takes one number"
            : $"a surface takes a `period` for each variable, as in [360, {NoPeriod}]");
        return [];
    }

    private double? Period(DocumentNode node)
    {
        if (double.TryParse($"{node}", NumberStyles.Float, CultureInfo.InvariantCulture, out double period)
            && period is > 1e-100 and < 1e100)
        {
            return period;
        }

        if ($"{node}" != NoPeriod)
        {
            binder.Report(node.Place, $"`period` must be a number above 0, not '{node}'");
        }

        return null;
    }

    private Choice? Smoother(DocumentNode? node)
    {
        IReadOnlyList<Choice> given = node is null ? [] : choices.Read(node, PluginKind.Smoother);
        if (given.Count > 1)
        {
            binder.Report(node!.Place, "a term takes one smoother, and no list. Write a model for each");
        }

        return given is [var only] ? only : null;
    }
}
