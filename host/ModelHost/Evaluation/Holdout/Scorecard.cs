using ModelHost.Studies;

namespace ModelHost.Evaluation;

/// <summary>The scores of one target at one step.</summary>
/// <param name="Target">Which target.</param>
/// <param name="Step">The step, from 1.</param>
/// <param name="Count">How many forecasts were scored.</param>
/// <param name="Scores">Each score, by its column.</param>
internal sealed record StepScores(int Target, int Step, int Count, IReadOnlyDictionary<string, double?> Scores);

/// <summary>A test that a score makes of the forecasts of one target at one step.</summary>
internal sealed record ForecastTest(int Target, int Step, Choice Score, TestResult Result);

/// <summary>Sums up the losses of one model's backtest.</summary>
internal sealed class Scorecard
{
    private readonly Scoring scoring;
    private readonly ScoreScales scales;
    private readonly IGrouping<(int Target, int Step), ForecastError>[] cells;
    private readonly SortedDictionary<int, string> faults = [];

    /// <param name="scoring">The scores.</param>
    /// <param name="scales">Their scales on this series.</param>
    /// <param name="errors">The errors of all origins. A score that failed anywhere is blanked in all of them.</param>
    /// <param name="failed">The scores that failed on some forecast.</param>
    public Scorecard(Scoring scoring, ScoreScales scales, List<ForecastError> errors, IEnumerable<ScoreFault> failed)
    {
        (this.scoring, this.scales, Errors) = (scoring, scales, errors);
        cells = [.. errors.GroupBy(error => (error.Target, error.Step)).OrderBy(cell => cell.Key)];
        foreach (ScoreFault fault in scales.Faults.Concat(failed).Where(one => faults.TryAdd(one.Score, one.Cause)))
        {
            errors.ForEach(error => error.Losses[fault.Score] = double.NaN);
        }

        Steps = [.. cells.Select(ScoresOf)];
    }

    public List<ForecastError> Errors { get; }

    public IReadOnlyList<StepScores> Steps { get; }

    /// <summary>Why some scores have no figures, or no tests.</summary>
    public IEnumerable<string> Faults => faults.Values.Distinct();

    /// <summary>The score that goes with a mean loss of a target; null if the series has none.</summary>
    public double? FromMean(int score, int target, double? meanLoss) => meanLoss is null ? null : Try(
        score,
        () => new CheckedScore(scoring.Scores[score].Score)
            .FromMean(meanLoss.Value, scales.ByTarget.ElementAtOrDefault(target)?[score] ?? 0));

    /// <summary>The tests that come with the scores.</summary>
    /// <param name="every">The rows from one origin to the next.</param>
    public List<ForecastTest> Test(int every) =>
    [
        .. from score in scoring.Scores.Index()
           where score.Item.IsNamed && !faults.ContainsKey(score.Index)
           let plugin = score.Item.Score
           from cell in plugin.Instance<IScore>() is ITestedScore ? cells : []
           where ForecastError.MeanLoss(cell, score.Index) is not null
           let stride = Comparer.Overlap(cell.Key.Step, every)
           let losses = ByOrigin(cell, score.Index, every)
           from result in Try(score.Index, () => plugin.Call((ITestedScore one) => one.Test(losses, stride))) ?? []
           select new ForecastTest(cell.Key.Target, cell.Key.Step, plugin, result),
    ];

    private static double[] ByOrigin(IEnumerable<ForecastError> errors, int score, int every)
    {
        int first = errors.Min(error => error.Origin);
        double[] losses = new double[1 + (errors.Max(error => error.Origin) - first) / every];
        Array.Fill(losses, double.NaN);
        foreach (ForecastError error in errors)
        {
            losses[(error.Origin - first) / every] = error.Losses[score];
        }

        return losses;
    }

    private StepScores ScoresOf(IGrouping<(int Target, int Step), ForecastError> cell) => new(
        cell.Key.Target,
        cell.Key.Step,
        cell.Count(),
        new OrderedDictionary<string, double?>(scoring.Scores.Select((plan, score) =>
            KeyValuePair.Create(plan.Column, FromMean(score, cell.Key.Target, ForecastError.MeanLoss(cell, score))))));

    private T? Try<T>(int score, Func<T> call)
    {
        try
        {
            return call();
        }
        catch (ModelException fault)
        {
            faults.TryAdd(score, fault.Message);
            return default;
        }
    }
}
