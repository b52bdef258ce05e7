using MathNet.Numerics;
using ModelHost.Data;
using ModelHost.Documents;
using ModelHost.Studies;

namespace ModelHost.Auto;

/// <summary>The series of a file, with how far to forecast them and how many of their rows to backtest.</summary>
internal sealed class AutoData
{
    private const int LeastRows = 8;
    private const int DefaultHorizon = 6, LongestDefaultHorizon = 24;

    // Many series share out the backtested rows, but each has at least an eighth.
    private const int MostBacktested = 200, MostSharing = 8;
    private const double DefaultShare = 0.25, LargestShare = 0.5;

    // Far ahead, the forecasts of neighbouring origins err alike, so beyond this many the origins are thinned.
    private const int MostForecasts = 2400;

    /// <exception cref="InputException">The backtest that was asked for would leave too few rows to fit.</exception>
    public AutoData(AutoRequest request, IReadOnlyList<TimeSeries> series)
    {
        Series = series;
        Frame columns = series[0].Data;
        (Targets, Known) = ([.. columns.Names.Take(columns.TargetCount)], [.. columns.Names.Skip(columns.TargetCount)]);
        int[] lengths = [.. series.Select(one => one.Observed).Order()];
        (Longest, Typical) = (lengths[^1], lengths[lengths.Length / 2]);

        int usual = Math.Clamp(series[0].Time.Period ?? 0, DefaultHorizon, LongestDefaultHorizon);

        // A series with no future inputs must not cost the others their forecasts.
        int ahead = Known.Count == 0
            ? usual
            : series.Select(RowsWithInputs).Where(rows => rows > 0).DefaultIfEmpty().Min();
        CanForecast = ahead > 0;
        Horizon = request.Horizon ?? (CanForecast ? Math.Min(ahead, Limits.Horizon) : usual);

        int most = Math.Max(Horizon, MostBacktested / Math.Min(series.Count, MostSharing));
        int last = request.Last ?? Math.Clamp((int)(DefaultShare * Longest), 1, most);
        double share = request.Last is null ? DefaultShare : LargestShare;
        bool isTooLong = request.Last is null ? last > share * lengths[0] : last + LeastRows > lengths[0];
        int steps = Math.Min(Horizon, last);
        int every = request.Last is null ? Spacing(last * (long)steps, series[0].Time.Period ?? 1) : 1;
        Backtest = new() { Last = last, Share = isTooLong ? share : null, Horizon = steps, Every = every };
        if (Longest - request.Last < LeastRows)
        {
            throw new InputException(
                new Place(request.DataPath),
                Phrase.Of($"auto needs {LeastRows} rows before the {last} that it backtests, and the ")
                + Phrase.Of($"{(series.Count > 1 ? "longest " : "")}series has {Math.Max(0, Longest - last)}. ")
                + "Lower --last, or leave it out");
        }
    }

    /// <summary>Every series, whole.</summary>
    public IReadOnlyList<TimeSeries> Series { get; }

    public IReadOnlyList<string> Targets { get; }

    public IReadOnlyList<string> Known { get; }

    public int Horizon { get; }

    /// <summary>False if there are inputs, and the file gives their future for no series.</summary>
    public bool CanForecast { get; }

    public BacktestSection Backtest { get; }

    /// <summary>The rows of the longest series.</summary>
    public int Longest { get; }

    /// <summary>The median number of rows.</summary>
    public int Typical { get; }

    /// <summary>The keys that say how to read the file.</summary>
    public required MapNode Keys { get; init; }

    /// <summary>What was guessed in reading it.</summary>
    public required IReadOnlyList<string> Notes { get; init; }

    /// <summary>The only rows of a series whose values may shape the study.</summary>
    public Frame BeforeBacktest(TimeSeries series) => series.Data.Slice(0, (int)Folds.FirstRow(Backtest, series)!);

    // The spacing shares no factor with the season, so that the origins fall in every part of it.
    private static int Spacing(long forecasts, int period)
    {
        int every = (int)((forecasts + MostForecasts - 1) / MostForecasts);
        return Enumerable.Range(every, period).First(rows => Euclid.GreatestCommonDivisor(rows, period) == 1);
    }

    private static int RowsWithInputs(TimeSeries series) =>
        Enumerable.Range(series.Data.TargetCount, series.Data.Names.Count - series.Data.TargetCount)
            .Min(input => series.Data[input][series.Observed..].ToArray().TakeWhile(double.IsFinite).Count());
}
