using System.Collections;
using ModelHost.Data;
using ModelHost.Documents;
using ModelHost.Expressions;

namespace ModelHost.Studies;

/// <summary>
/// Gives a model the terms that it has on some rows of one series. Series differ in their calendars and categories, so
/// this is done for each fit, and no fitter need know of it.
/// </summary>
internal static class SeriesTerms
{
    public const string NoPeriod =
        "season() takes its period from the dates, and these times have none. Give one, as in season(12)";

    /// <summary>The model with its terms spelled out, those among its plugins' options too.</summary>
    /// <param name="plan">The model as the study gives it.</param>
    /// <param name="series">The series, which has the calendar.</param>
    /// <param name="rows">The rows to be fitted, which have the categories.</param>
    /// <exception cref="ModelException">The series has no period, or too many categories.</exception>
    public static FitPlan SpellOut(FitPlan plan, TimeSeries series, Frame rows)
    {
        ExpressionTerm[] open = [.. AllTerms(plan).Where(term => term.ReadsTime || term.Family is not null)];
        if (open.Length == 0)
        {
            return plan;
        }

        IReadOnlyList<FittedFactor> factors = FactorsOf(plan, series, rows);
        TermExpansion expansion = CalendarOf(series, open) with
        {
            CategoriesOf = lag => factors.First(factor => factor.Lag == lag).Categories,
        };
        bool intercept = plan.Specification.Intercept;
        IEnumerable<Term> terms = plan.Specification.Terms.Select(term => (term as MappedTerm)?.On(expansion) ?? term);
        return plan with
        {
            Specification = plan.Specification with
            {
                Terms = expansion.SpellOut(terms, intercept),
                Offset = plan.Specification.Offset is { } offset ? expansion.Place(offset) : null,
            },
            Fitter = SpellOut(plan.Fitter),
            Variance = plan.Variance is { } variance ? SpellOut(variance) : null,
        };

        Choice SpellOut(Choice choice) => choice.Terms.Any(term => open.Contains(term.Term))
            ? choice.With((PluginOptions)InOptions(choice.Options, expansion, intercept)!)
            : choice;
    }

    /// <summary>What some terms need of a series' calendar.</summary>
    /// <exception cref="ModelException">They need a period, and it has none.</exception>
    public static TermExpansion CalendarOf(TimeSeries series, IEnumerable<Term> terms) =>
        series.Time.Period is null && terms.Any(term => term is ExpressionTerm { NeedsPeriod: true })
            ? throw new ModelException(NoPeriod)
            : new TermExpansion(series.Data.Names) { Origin = series.Data.Start, Period = series.Time.Period };

    /// <summary>What a model reads as categories.</summary>
    public static IEnumerable<Lag> FactorLags(FitPlan plan) =>
        AllTerms(plan).Select(term => term.FactorOf).OfType<Lag>().Distinct();

    /// <summary>Each of a model's factors, with its categories in the rows that have all their lags.</summary>
    /// <exception cref="ModelException">One has no category there, or too many.</exception>
    public static IReadOnlyList<FittedFactor> FactorsOf(FitPlan plan, TimeSeries series, Frame rows)
    {
        Lag[] lags = [.. FactorLags(plan)];
        if (lags.Length == 0)
        {
            return [];
        }

        Sample sample = Sample.Complete(rows, [.. plan.Specification.AllTerms, .. AllTerms(plan)]).Require(1);
        return [.. lags.Select(lag => new FittedFactor(lag, Categories(lag)))];

        IReadOnlyList<Category> Categories(Lag lag)
        {
            HashSet<double> codes = [.. sample[lag].Span];
            string name = rows.Names[lag.Column];
            int most = Math.Min(Limits.Terms, Math.Max(2, sample.Count / 2));
            if (codes.Count > most)
            {
                throw new ModelException(
                    $"{name} has {codes.Count} different values in {sample.Count} rows, too many for a factor. "
                    + $"The limit is {most}: one for every two rows, and {Limits.Terms} in all");
            }

            return series.Categories.TryGetValue(name, out IReadOnlyList<string>? labels)
                ? [.. labels.Select(Category.Of).Where(category => codes.Contains(category.Code))]
                : [.. codes.Order().Select(Category.Of)];
        }
    }

    private static IEnumerable<ExpressionTerm> AllTerms(FitPlan plan) =>
        plan.Terms.Concat(plan.Variance?.Terms.Select(term => term.Term) ?? []).OfType<ExpressionTerm>();

    // Copies an option's value. The binder makes each list an array, and each map a Dictionary.
    private static object? InOptions(object? value, TermExpansion expansion, bool intercept)
    {
        switch (value)
        {
            case null or string or ValueType:
                return value;
            case Term term:
                return expansion.Place(term);
            case IReadOnlyList<Term> terms:
                return expansion.SpellOut(terms, intercept);
            case Array items:
                var list = (Array)items.Clone();
                for (int i = 0; i < list.Length; i++)
                {
                    list.SetValue(InOptions(items.GetValue(i), expansion, intercept), i);
                }

                return list;
            case IDictionary { Count: > 0 } entries:
                var map = (IDictionary)Activator.CreateInstance(entries.GetType())!;
                foreach (DictionaryEntry entry in entries)
                {
                    map[entry.Key] = InOptions(entry.Value, expansion, intercept);
                }

                return map;
            case IEnumerable:
                return value;
            default:
                object record = Activator.CreateInstance(value.GetType(), nonPublic: true)!;
                foreach (Option option in Option.Of(value.GetType()))
                {
                    option.Property.SetValue(record, InOptions(option.Property.GetValue(value), expansion, intercept));
                }

                return record;
        }
    }
}
