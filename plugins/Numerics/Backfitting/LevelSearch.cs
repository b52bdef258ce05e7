namespace ModelHost.Numerics;

/// <summary>
/// Chooses a curve's smoothness by branch and bound. A level's sum of squares takes one smooth and its degrees of
/// freedom many, so each is measured only where the best that it could be would change the choice.
/// </summary>
/// <remarks>
/// The bounds rest on the order of the levels. A sum of squares is no less than at a rougher level. The reciprocal of
/// the trace, which is the width of the smoother's window, is no more than its chord between two other levels.
/// </remarks>
internal sealed class LevelSearch
{
    private readonly CurveTrials curve;
    private readonly Criterion criterion;

    // From smooth to rough, and NaN until measured. A floor is a cheap lower bound on the degrees of freedom.
    private readonly double[] levels;
    private readonly double[] sums;
    private readonly double[] floors;
    private readonly double[] degrees;

    public LevelSearch(CurveTrials curve, Criterion criterion)
    {
        this.curve = curve;
        this.criterion = criterion;
        levels = curve.LevelsFromSmoothToRough();
        sums = Array.ConvertAll(levels, _ => double.NaN);
        floors = [.. sums];
        degrees = Array.ConvertAll(levels, level => curve.KnownDegrees(level) ?? double.NaN);
    }

    /// <summary>The criterion's choice; null if the rows afford no curve, or none could beat the rival.</summary>
    /// <param name="rival">The best of the simpler shapes, if any competes.</param>
    public Trial? Best(Trial? rival)
    {
        sums[^1] = curve.SumOfSquares(levels[^1]);
        floors[0] = 1;
        floors[^1] = levels.Length > 1 ? curve.LeastDegrees(levels[^1]) : 1;
        while (true)
        {
            int[] candidates = [.. Enumerable.Range(0, levels.Length).Where(IsCandidate)];
            Trial[] bounds = Array.ConvertAll(candidates, Bound);
            if (criterion.Choose(bounds) is not { } best
                || (rival is { } simpler && bounds.All(bound => criterion.Better(simpler, bound) == simpler)))
            {
                return null;
            }

            // A smoother level that is nearly as good may turn out to be a minimum of its own.
            int next = Array.IndexOf(bounds, best);
            while (next >= 0 && (IsMeasured(candidates[next]) || criterion.Displaces(best, bounds[next])))
            {
                next--;
            }

            if (next < 0)
            {
                return best;
            }

            Tighten(candidates[next]);
        }
    }

    private bool IsCandidate(int i) => double.IsNaN(degrees[i]) || !curve.IsLineInAllButName(levels[i], degrees[i]);

    private bool IsMeasured(int i) => !double.IsNaN(sums[i] + degrees[i]);

    private void Tighten(int i)
    {
        if (double.IsNaN(sums[i]))
        {
            // A sum of squares bounds those of all smoother levels, so it is worth more halfway to the next one.
            int halfway = (i + NextSummed(i)) / 2;
            sums[halfway] = curve.SumOfSquares(levels[halfway]);
        }
        else if (double.IsNaN(floors[i]))
        {
            floors[i] = curve.LeastDegrees(levels[i]);
        }
        else
        {
            degrees[i] = curve.Degrees(levels[i]);
        }
    }

    private Trial Bound(int i) =>
        curve.Trial(levels[i], sums[NextSummed(i)], double.IsNaN(degrees[i]) ? LeastDegrees(i) : degrees[i]);

    private int NextSummed(int i) => Array.FindIndex(sums, i, sum => !double.IsNaN(sum));

    // The highest chord between a figure on each side. One on the smooth side is a bound by itself.
    private double LeastDegrees(int i)
    {
        double Figure(int k) => double.IsNaN(degrees[k]) ? floors[k] : degrees[k];

        double least = 1;
        for (int from = 0; from <= i; from++)
        {
            least = double.MaxNumber(least, Figure(from));
            for (int to = i + 1; to < levels.Length && !double.IsNaN(Figure(from)); to++)
            {
                if (!double.IsNaN(Figure(to)))
                {
                    double share = (levels[i] - levels[from]) / (levels[to] - levels[from]);
                    least = Math.Max(least, 1 / ((1 - share) / (Figure(from) + 1) + share / (Figure(to) + 1)) - 1);
                }
            }
        }

        return least;
    }
}
