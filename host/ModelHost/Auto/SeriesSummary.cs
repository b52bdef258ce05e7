using ModelHost.Data;
using ModelHost.Transforms;

namespace ModelHost.Auto;

/// <summary>Says in a line what the study's transforms make of the rows before the backtest.</summary>
internal static class SeriesSummary
{
    public static string Of(AutoData data, IReadOnlyList<TransformStep> steps)
    {
        if (data.Series is not [TimeSeries series] || data.Targets.Count > 1)
        {
            return "each series gets its own season, scale and differences, which diagnostics.csv lists";
        }

        TransformChain chain = TransformChain.Estimate(steps, data.BeforeBacktest(series), series.Time.Period).Chain;
        ILookup<string, double?> chosen = chain.Findings(target: 0)
            .Where(finding => finding.Verdict is not ("none" or "original"))
            .ToLookup(finding => finding.Check, finding => finding.Value);
        string[] seasons =
        [
            .. chosen["season"].Select(rows => Phrase.Of($"a season of {rows} rows")),
            .. chosen["cycle"].Select(rows => Phrase.Of($"a cycle of {rows} rows")),
        ];
        return string.Join(
            "; ",
            seasons.Length > 0 ? string.Join(" and ", seasons) : "no season worth removing",
            chosen["scale"].FirstOrDefault() is double power
                ? $"noise that grows with the level, so {(power == 0 ? "logs and " : "")}square roots"
                : "no need for logs",
            chosen.Contains("differences") ? "no level to return to, so differences" : "no need for differences");
    }
}
