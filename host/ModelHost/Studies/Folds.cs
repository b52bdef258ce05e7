using ModelHost.Data;

namespace ModelHost.Studies;

/// <summary>One fit of a backtest, and the origins that it serves. An origin is the last row that is known.</summary>
/// <param name="Rows">The rows to fit, which end at the first origin.</param>
/// <param name="FirstOrigin">The first origin's row.</param>
/// <param name="OriginCount">How many origins follow, one row apart.</param>
internal sealed record Fold(Range Rows, int FirstOrigin, int OriginCount);

/// <summary>Cuts a series into the folds of a rolling backtest.</summary>
internal static class Folds
{
    /// <summary>The first row to be forecast, which may lie outside the series; null if `start` is no time.</summary>
    public static long? FirstRow(BacktestSection backtest, TimeSeries series) =>
        backtest.Start is null ? series.Observed - Math.Min(backtest.Last ?? 0, MostRows(backtest, series))
        : series.Time.TryLocate(backtest.Start, out long time) ? time - series.Data.Start
        : null;

    public static IEnumerable<Fold> Of(BacktestSection? backtest, TimeSeries series)
    {
        for (int row = backtest is null ? series.Observed : (int)FirstRow(backtest, series)!; row < series.Observed;)
        {
            int count = Math.Min(backtest!.OriginsPerFit, series.Observed - row);
            yield return new Fold(Math.Max(0, row - (backtest.Window ?? row))..row, row - 1, count);
            row += count;
        }
    }

    // The allowance is for a share such as 0.29, whose product with 100 falls just short of 29.
    private static int MostRows(BacktestSection backtest, TimeSeries series) =>
        backtest.Share is double share ? (int)(share * series.Observed + 1e-9) : int.MaxValue;
}
