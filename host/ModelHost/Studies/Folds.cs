using ModelHost.Data;

namespace ModelHost.Studies;

/// <summary>One fit to some rows, and the forecasts that it makes. An origin is the last row that is known.</summary>
/// <param name="Rows">The rows to fit.</param>
/// <param name="Origins">The origins' rows, ascending.</param>
/// <param name="Horizon">The most steps to forecast from each.</param>
/// <param name="End">The row after the last one that may be forecast.</param>
internal sealed record Fold(Range Rows, int[] Origins, int Horizon, int End)
{
    /// <summary>Those of <see cref="Rows"/> that the fit must take as missing.</summary>
    public int[] Hidden { get; init; } = [];

    /// <summary>The only rows to score, ascending; null for all that are forecast.</summary>
    public int[]? Held { get; init; }

    public bool Scores(int row) => Held is null || Array.BinarySearch(Held, row) >= 0;
}

/// <summary>Cuts a series into the folds of a rolling backtest, or of a split.</summary>
internal static class Folds
{
    /// <summary>The first row to be forecast, which may lie outside the series; null if `start` is no time.</summary>
    public static long? FirstRow(BacktestSection backtest, TimeSeries series) =>
        backtest.Start is null ? series.Observed - Math.Min(backtest.Last ?? 0, MostRows(backtest, series))
        : series.Time.TryLocate(backtest.Start, out long time) ? time - series.Data.Start
        : null;

    public static IEnumerable<int> Origins(BacktestSection backtest, TimeSeries series)
    {
        int first = (int)FirstRow(backtest, series)!;
        return Enumerable.Range(first - 1, series.Observed - first).Where((_, index) => index % backtest.Every == 0);
    }

    public static IEnumerable<Fold> Of(BacktestSection backtest, TimeSeries series) =>
        from origins in Origins(backtest, series).Chunk(backtest.OriginsPerFit)
        let end = origins[0] + 1
        select new Fold(Math.Max(0, end - (backtest.Window ?? end))..end, origins, backtest.Horizon, series.Observed);

    /// <param name="split">Rows that count from <paramref name="first"/>, as <see cref="Splits"/> checks them.</param>
    /// <param name="first">The row of the series that is the split's row 0.</param>
    /// <param name="horizon">The most steps to forecast.</param>
    /// <param name="every">Takes only the first origin of every so many.</param>
    public static Fold Of(Split split, int first, int horizon, int every = 1)
    {
        int[] fit = [.. split.Fit.Select(row => first + row)], held = [.. split.Held.Select(row => first + row)];

        // A model is run from its first row on, so that row must come before any that it forecasts.
        int start = held[0] < fit[0] ? first : fit[0], end = fit[^1] + 1;
        int[] origins = [.. held.Select(row => row - 1).Where(row => row >= start).Where((_, i) => i % every == 0)];
        return new Fold(start..end, origins, horizon, held[^1] + 1)
        {
            Hidden = end - start == fit.Length ? [] : [.. Enumerable.Range(start, end - start).Except(fit)],
            Held = held,
        };
    }

    // The allowance is for a share such as 0.29, whose product with 100 falls just short of 29.
    private static int MostRows(BacktestSection backtest, TimeSeries series) =>
        backtest.Share is double share ? (int)(share * series.Observed + 1e-9) : int.MaxValue;
}
