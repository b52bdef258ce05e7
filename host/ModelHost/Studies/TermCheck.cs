using ModelHost.Data;
using ModelHost.Documents;
using ModelHost.Expressions;

namespace ModelHost.Studies;

/// <summary>Refuses, before any fit, the terms that do not suit the data's columns or calendar.</summary>
internal static class TermCheck
{
    /// <summary>Text is read only as categories, and numbers are never compared with text.</summary>
    public static void OfColumns(Binder binder, Specification columns)
    {
        bool HoldsText(Reference column) => columns.CategoricalInputs.Contains(binder.Columns[column.Lag.Column]);
        foreach ((ExpressionTerm term, ScalarNode source) in Written(binder))
        {
            foreach (Reference column in TermRules.Quantities(term.Root).Where(HoldsText))
            {
                binder.Report(
                    source.Place,
                    $"column '{binder.Columns[column.Lag.Column]}' holds text, not numbers. Write "
                    + $"factor({term.TextOf(column)}) for its categories, or {term.TextOf(column)} == 'a' for one");
            }

            foreach ((Reference column, CategoryLabel label) in TermRules.LabelTests(term.Root))
            {
                if (!HoldsText(column))
                {
                    string name = binder.Columns[column.Lag.Column];
                    binder.Report(source.Place, $"column '{name}' holds numbers, and {term.TextOf(label)} is text");
                }
            }
        }
    }

    /// <summary>Some series must have a natural season, and each category that a term names.</summary>
    public static void OfSeries(Binder binder, SeriesSource source)
    {
        IEnumerable<TimeSeries> all = Enumerable.Range(0, source.Input is null ? 1 : source.Count).Select(source.Shape);
        foreach ((ExpressionTerm term, ScalarNode node) in Written(binder))
        {
            if (term.NeedsPeriod && all.All(series => series.Time.Period is null))
            {
                binder.Report(node.Place, SeriesTerms.NoPeriod);
            }

            foreach ((Reference column, CategoryLabel label) in TermRules.LabelTests(term.Root))
            {
                if (all.First().Categories.TryGetValue(binder.Columns[column.Lag.Column], out var labels)
                    && !labels.Contains(label.Text))
                {
                    binder.Report(node.Place, Spelling.Unknown("category", label.Text, labels));
                }
            }
        }
    }

    private static IEnumerable<(ExpressionTerm, ScalarNode)> Written(Binder binder) =>
        from bound in binder.Terms
        where bound.Term is ExpressionTerm
        select ((ExpressionTerm)bound.Term, bound.Source);
}
