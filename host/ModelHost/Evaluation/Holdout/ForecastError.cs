using MemoryPack;

namespace ModelHost.Evaluation;

/// <summary>What one forecast of a backtest is of.</summary>
/// <param name="Origin">The origin's row.</param>
/// <param name="Target">Which target.</param>
/// <param name="Step">The step, from 1.</param>
internal readonly record struct ForecastCell(int Origin, int Target, int Step);

/// <summary>How one forecast missed.</summary>
/// <param name="Cell">What it is of.</param>
/// <param name="Latest">The target's value at the origin.</param>
/// <param name="Losses">One for each score of the backtest; NaN where the forecast lacks what the score needs.</param>
[MemoryPackable]
internal readonly partial record struct ForecastError(ForecastCell Cell, double Latest, double[] Losses)
{
    [MemoryPackIgnore]
    public int Origin => Cell.Origin;

    [MemoryPackIgnore]
    public int Target => Cell.Target;

    [MemoryPackIgnore]
    public int Step => Cell.Step;

    /// <summary>The mean loss of the forecasts that have one.</summary>
    public static double? MeanLoss(IEnumerable<ForecastError> errors, int score) =>
        errors.Average(error => double.IsNaN(error.Losses[score]) ? null : (double?)error.Losses[score]);
}

/// <summary>Why a score failed. It then has no figures for that model, and the other scores stand.</summary>
/// <param name="Score">Its position among the backtest's scores.</param>
/// <param name="Cause">The message, which names it.</param>
[MemoryPackable]
internal sealed partial record ScoreFault(int Score, string Cause);
