using ModelHost.Reports.Reading;
using ModelHost.Reports.Writing;
using static ModelHost.Reports.Writing.Prose;

namespace ModelHost.Reports.Findings;

/// <summary>Whether the forecasts that the report tabulates run away, which a score of their medians hides.</summary>
internal static class Explosions
{
    // In ranges of the data, as for the backtest.
    private const double Far = 5;

    public static IEnumerable<Markup> Say(RunResults results) => results.Ranking.Order.Take(1)
        .Union(results.Ranking.Order.Where(results.Run.IsPool).Take(1))
        .SelectMany(model => Say(results, model));

    private static IEnumerable<Markup> Say(RunResults results, string model)
    {
        List<DiagnosticRow> checks = [.. results.Folder.Read<DiagnosticRow>(wanted: key => key.Model == model)];
        List<DiagnosticRow> runaways = checks.FindAll(row => row.Check == DiagnosticRow.Runaway);
        if (runaways.MaxBy(row => Math.Abs(row.Value ?? 0)) is { } wildest)
        {
            string series = OutOf(runaways.DistinctBy(row => row.Series).Count(), results.Run.SeriesCount);
            Markup where = results.Run.HasManySeries
                ? $" in {series} series. In {Name(wildest.Series)} its"
                : (Markup)$". Its";
            yield return $"""
                {Name(model)} exploded in the backtest{where} mean forecast of {Name(wildest.Variable)} for
                {wildest.Times} was {Number(wildest.Value, 3)}{Against(results, wildest.Key)}. Do not rely on its means,
                whatever its rank.
                """;
        }

        double Lost(string check) =>
            checks.Where(row => row.Check == check && row.Verdict == DiagnosticRow.Exploded).Sum(row => row.Value) ?? 0;
        if (Lost(DiagnosticRow.Origins) is > 0 and double origins)
        {
            string count = Count(origins, "origin");
            yield return $"Every path of {Name(model)} exploded at {count}, which its scores leave out.";
        }
        else if (Lost(DiagnosticRow.Paths) is > 0 and double paths)
        {
            yield return $"The forecasts of {Name(model)} leave out {Count(paths, "simulated path")} that exploded.";
        }

        if (results.Folder.Read<ForecastRow>(results.Series, key => key.Model == model)
            .GroupBy(row => row.Key)
            .Select(steps => FirstFar(steps, Range(results, steps.Key)))
            .FirstOrDefault(row => row is not null) is { } far)
        {
            Markup series = results.Run.HasManySeries ? $" in {Name(far.Series)}" : new Markup();
            yield return $"""
                By step {far.Step}, {Name(model)} forecasts a mean of {Number(far.Mean, 3)} for
                {Name(far.Variable)}{series}{Against(results, far.Key)}.
                """;
        }
    }

    private static ForecastRow? FirstFar(IEnumerable<ForecastRow> steps, (double Low, double High)? data) =>
        data is var (low, high) && high > low
            ? steps.FirstOrDefault(row => Math.Max(low - row.Mean, row.Mean - high) > Far * (high - low))
            : null;

    private static Markup Against(RunResults results, RowKey key) => Range(results, key) is var (low, high)
        ? $", though the data lie between {Number(low, 3)} and {Number(high, 3)}"
        : new Markup();

    private static (double Low, double High)? Range(RunResults results, RowKey key) =>
        results.Observed.Find(one => one.Series == key.Series && one.Variable == key.Variable)?.Points.Y
            .FindAll(double.IsFinite) is [_, ..] values
            ? (values.Min(), values.Max())
            : null;
}
