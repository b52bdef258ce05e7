using ModelHost.Reports.Reading;
using ModelHost.Reports.Writing;
using static ModelHost.Reports.Writing.Prose;

namespace ModelHost.Reports.Findings;

/// <summary>Which terms the best model with curves keeps, and finds nonlinear, in most of many series.</summary>
internal static class UsualTerms
{
    private const int MostTerms = 6;

    public static IEnumerable<Markup> Say(RunResults results)
    {
        // What is usual differs between scenarios.
        foreach (string model in results.Run.HasManyScenarios ? [] : results.Ranking.Order)
        {
            List<TermSummaryRow> terms = results.TermSummaries.FindAll(row => row.Model == model);
            if (!terms.Exists(row => row.Smooth > 0 && row.Nonlinear is not null))
            {
                continue;
            }

            // The share found nonlinear is of the series that tested the term, so it says little of a rare one.
            List<TermSummaryRow> kept = terms.FindAll(row => row.Kept > 0.5);
            List<TermSummaryRow> nonlinear = kept.FindAll(row => row.Kept * row.Nonlinear > 0.5);
            Markup keeps = kept.Count < terms.Count
                ? $"keeps {List(results, kept, row => row.Kept)}, and "
                : new Markup();
            Markup rejects = $"rejects linearity for {List(results, nonlinear, row => row.Nonlinear)}";
            return [$"In most series, {Name(model)} {keeps}{rejects}."];
        }

        return [];
    }

    private static Markup List(RunResults results, List<TermSummaryRow> terms, Func<TermSummaryRow, double?> share)
    {
        List<Markup> items = terms.ConvertAll(row =>
        {
            Markup variable = results.Run.Targets.Count > 1 ? $" of {Name(row.Variable)}" : new Markup();
            return (Markup)$"{Name(row.Term)}{variable} ({Percent(share(row))})";
        });
        return items.Count switch
        {
            0 => $"no term",
            <= MostTerms => Listed(items),
            _ => Listed([.. items.Take(MostTerms - 1), $"{items.Count - MostTerms + 1} other terms"]),
        };
    }
}
