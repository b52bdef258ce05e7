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
        Transform[] chosen = [.. chain.Steps.Select(step => step[0])];
        string[] seasons =
        [
            .. chosen.OfType<Rescale>().Select(season => Phrase.Of($"a season of {season.Levels.Count} rows")),
            .. chosen.OfType<Harmonics>().Select(cycle => Phrase.Of($"a cycle of {cycle.Period} rows")),
        ];
        return string.Join(
            "; ",
            seasons.Length > 0 ? string.Join(" and ", seasons) : "no season",
            chosen.OfType<Power>().FirstOrDefault() is { } power
                ? $"noise that grows with the level, so {(power.Lambda == 0 ? "logs and " : "")}square roots"
                : "no need for logs",
            chosen.OfType<Difference>().Any() ? "no level to return to, so differences" : "no need for differences");
    }
}
