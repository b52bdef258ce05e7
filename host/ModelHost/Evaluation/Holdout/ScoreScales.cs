using ModelHost.Studies;

namespace ModelHost.Evaluation;

/// <summary>What the mean losses of a series are divided by. They are the same for all its models.</summary>
/// <param name="ByTarget">Per target, a scale for each score; 0 where the series has no such score.</param>
/// <param name="Faults">The scores that could give none.</param>
internal sealed record ScoreScales(List<double[]> ByTarget, List<ScoreFault> Faults)
{
    /// <param name="scoring">The scores.</param>
    /// <param name="history">The rows before the backtest.</param>
    public static ScoreScales Of(Scoring scoring, Frame history)
    {
        var scales = new ScoreScales([], []);
        for (int target = 0; target < history.TargetCount; target++)
        {
            scales.ByTarget.Add([.. scoring.Scores.Select((plan, index) => ScaleOf(plan, index, history[target]))]);
        }

        return scales;

        double ScaleOf(ScorePlan plan, int index, ReadOnlyMemory<double> values)
        {
            try
            {
                return new CheckedScore(plan.Score).Scale(values);
            }
            catch (ModelException fault)
            {
                scales.Faults.Add(new ScoreFault(index, fault.Message));
                return 0;
            }
        }
    }
}
