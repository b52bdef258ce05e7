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
                .Where(model => SeriesIn(found[model]) > Levels.Significance * results.Run.SeriesCount)
                .Select(model => (Markup)$"{Name(model)} ({Extent(found[model])})"),
        ];
        if (models.Count > 0)
        {
            yield return $"""
                Strong autocorrelation is left in the residuals of {Listed(models)}. More lags or a season should
                forecast better, and tests and bands may be too sure without them.
                """;
        }

        // Among many series, a few show it by chance.
        static int SeriesIn(IEnumerable<DiagnosticRow> rows) => rows.DistinctBy(row => row.Series).Count();

        string Extent(IEnumerable<DiagnosticRow> rows) => results.Run.HasManySeries
            ? $"in {OutOf(SeriesIn(rows), results.Run.SeriesCount)} series"
            : Number(rows.MaxBy(row => Math.Abs(row.Value ?? 0))!.Value, 2);
    }
}
