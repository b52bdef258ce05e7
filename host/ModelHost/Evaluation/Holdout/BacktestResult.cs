namespace ModelHost;

/// <summary>How to backtest a model. Each property is the key of its name in a study's <c>backtest</c>.</summary>
public sealed record BacktestOptions
{
    /// <summary>How many of the last rows to forecast.</summary>
    public required int Last { get; init; }

    /// <summary>How many steps to forecast from each origin.</summary>
    public int Horizon { get; init; } = 1;

    /// <summary>The rows from one origin to the next.</summary>
    public int Every { get; init; } = 1;

    /// <summary>Fit again after this many origins; null for never.</summary>
    public int? Refit { get; init; }

    /// <summary>Fit on only this many of the latest rows; null for all.</summary>
    public int? Window { get; init; }

    /// <summary>Scores beyond those that every backtest has.</summary>
    public IReadOnlyList<IScore> Scores { get; init; } = [];
}

/// <summary>Forecasts from rolling origins, and how they fared.</summary>
public sealed record BacktestResult
{
    internal BacktestResult()
    {
    }

    /// <summary>The rows of backtest.csv.</summary>
    public IReadOnlyList<BacktestForecast> Forecasts { get; internal init; } = [];

    /// <summary>The rows of scores.csv: one per target and step.</summary>
    public IReadOnlyList<BacktestScore> Scores { get; internal init; } = [];

    /// <summary>How many origins gave no forecast, since a value was missing or every path exploded.</summary>
    public int OriginsLeftOut { get; internal init; }
}

/// <summary>A forecast of a value that was then observed.</summary>
/// <param name="Origin">The time of the last row that was known.</param>
/// <param name="Forecast">The forecast.</param>
/// <param name="Actual">The value.</param>
public sealed record BacktestForecast(string Origin, Forecast Forecast, double Actual);
