using ModelHost.Reports.Reading;
using ModelHost.Reports.Writing;
using static ModelHost.Reports.Writing.Prose;

namespace ModelHost.Reports.Findings;

/// <summary>Which of the plotted models leave strong autocorrelation, where it wins or has standard errors.</summary>
internal static class CorrelatedResiduals
{
    public static IEnumerable<Markup> Say(RunResults results)
    {
        ILookup<string, DiagnosticRow> found = results.Folder.Read<DiagnosticRow>()
            .Where(row => row.Check == DiagnosticRow.Autocorrelation && results.Featured.Contains(row.Model))
            .ToLookup(row => row.Model);
        List<Markup> models =
        [
            .. results.Featured
                .Where((model, place) =>
                    place == 0 || results.Coefficients.Exists(row => row.Model == model && row.StdError is not null))
                .Where(found.Contains)
                .Select(model => (Markup)$"{Name(model)} ({Extent(found[model])})"),
        ];
        if (models.Count > 0)
        {
            yield return $"""
                Strong autocorrelation is left in the residuals of {Listed(models)}. More lags or a season should
                forecast better, and tests and bands may be too sure without them.
                """;
        }

        string Extent(IEnumerable<DiagnosticRow> rows) => results.Run.HasManySeries
            ? $"in {Amount(rows.DistinctBy(row => row.Series).Count())} series"
            : Number(rows.MaxBy(row => Math.Abs(row.Value ?? 0))!.Value, 2);
    }
}
