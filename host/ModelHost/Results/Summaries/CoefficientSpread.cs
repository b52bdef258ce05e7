using ModelHost.Tables;

namespace ModelHost.Results;

/// <summary>How the estimates of one coefficient vary, beside the standard errors that they were given.</summary>
internal sealed class CoefficientSpread
{
    private readonly RunningMoments estimates = new();
    private readonly RunningMoments standardErrors = new();

    public static IEnumerable<CoefficientSummaryRow> Of(ResultFolder folder)
    {
        OrderedDictionary<(RowKey Row, int? Regime, string Term), CoefficientSpread> groups = [];
        foreach (CoefficientRow row in folder.Read<CoefficientRow>())
        {
            CoefficientSpread spread = groups.At((row.OverSeries(), row.Regime, row.Term));
            spread.estimates.Add(row.Estimate);
            spread.standardErrors.Add(row.StdError);
        }

        return groups.Select(group => new CoefficientSummaryRow
        {
            Key = group.Key.Row,
            Regime = group.Key.Regime,
            Term = group.Key.Term,
            Count = group.Value.estimates.Count,
            Mean = group.Value.estimates.Mean,
            Sd = group.Value.estimates.StandardDeviation,
            MeanStdError = group.Value.standardErrors.Mean,
        });
    }
}
