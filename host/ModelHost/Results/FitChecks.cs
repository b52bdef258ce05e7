using ModelHost.Data;
using ModelHost.Evaluation;
using ModelHost.Tables;

namespace ModelHost.Results;

/// <summary>The tables by which a fit is checked by eye: its residuals' law, and the correlations it implies.</summary>
internal static class FitChecks
{
    public static FileParts Of(TimeSeries series, Member member, Residuals residuals, long seed, Workers workers)
    {
        FileParts parts = new(), quantiles = new();
        Action[] checks =
        [
            () => AddCorrelations(parts, series, member, residuals, seed, workers),
            () => quantiles.AddRows(residuals.Shocks.SelectMany(
                (shocks, target) => QuantileRows.Of(new(series.Name, member.Name, series.Data.Names[target]), shocks))),
        ];
        workers.For(checks.Length, check => checks[check]());
        parts.Add(quantiles);
        return parts;
    }

    private static void AddCorrelations(
        FileParts parts, TimeSeries series, Member member, Residuals residuals, long seed, Workers workers)
    {
        parts.AddRows(CorrelationRows.OfResiduals(series, member.Name, residuals));
        try
        {
            RandomSource random = RandomStreams.For(seed, series, member.Name, "generated", series.Observed - 1);
            parts.AddRows(CorrelationRows.OfGenerated(series, member, random, workers));
        }
        catch (Exception fault) when (fault is ModelException or MissingValueException)
        {
            // The fit and its forecasts stand without this check.
            var finding = new Finding("generated series", "none", null, fault.Message);
            parts.AddRow(DiagnosticRow.Of(new RowKey(series.Name, member.Name, ""), finding));
        }
    }
}
