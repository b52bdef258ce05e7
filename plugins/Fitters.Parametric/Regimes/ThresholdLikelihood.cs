namespace ModelHost.Fitters.Parametric;

/// <summary>
/// Hansen's (2000) confidence interval for a threshold: the span of the values whose likelihood ratio against the
/// estimate is within a limit. The limit is scaled by his η², which allows for the noise at the threshold.
/// </summary>
/// <param name="candidates">The values that the threshold may take, ascending.</param>
/// <param name="cost">The residual sum of squares at a candidate's position, or its product over targets.</param>
/// <param name="rows">The number of rows fitted.</param>
internal sealed class ThresholdLikelihood(double[] candidates, Func<int, double> cost, int rows)
{
    // Beyond this many limits the likelihood does not come back, and the search ends.
    private const double Hopeless = 10;

    // Far from the estimate, a step passes over this share of the candidates behind it.
    private const int StepsPerDistance = 32;

    /// <summary>How many rows on each side of a threshold count as near it.</summary>
    public static int NearRows(int rows) => Math.Max(10, (int)(2 * Math.Sqrt(rows)));

    /// <summary>
    /// η² from the rows on one side of a threshold: their squared errors over the mean of all, each weighted by the
    /// square of the change in its fitted value if it changed sides.
    /// </summary>
    /// <param name="targets">Per target, those changes and errors, and the residual variance of all rows.</param>
    public static double NoiseRatio(IEnumerable<(double[] Changes, double[] Errors, double Variance)> targets)
    {
        double weighted = 0, total = 0;
        foreach ((double[] changes, double[] errors, double variance) in targets.Where(target => target.Variance > 0))
        {
            foreach ((double change, double error) in changes.Zip(errors).Where(row => double.IsFinite(row.First)))
            {
                total += change * change / variance;
                weighted += change * change / variance * (error * error / variance);
            }
        }

        return total > 0 ? weighted / total : 1;
    }

    /// <summary>The nearest candidates that are rejected beyond all that are not; -1 or the count if none is.</summary>
    /// <param name="estimate">The estimated threshold.</param>
    /// <param name="noiseRatios">η² on each side. The larger serves, and never less than 1.</param>
    /// <param name="level">The confidence level.</param>
    public (int Below, int Above) Rejected(double estimate, IEnumerable<double> noiseRatios, double level = 0.95)
    {
        // The ratio's law is P(LR < x) = (1 - exp(-x / 2))².
        int best = Math.Max(0, Array.FindLastIndex(candidates, value => value <= estimate));
        double least = cost(best), limit = -2 * Math.Log(1 - Math.Sqrt(level)) * noiseRatios.Append(1).Max();
        int Search(int direction)
        {
            int? rejected = null;
            for (int at = best + direction; at >= 0 && at < candidates.Length;)
            {
                double trial = cost(at), ratio = trial <= least ? 0 : rows * Math.Log(trial / least);
                rejected = ratio <= limit ? null : rejected ?? at;
                if (!(ratio <= Hopeless * limit))
                {
                    break;
                }

                at += direction * (1 + Math.Abs(at - best) / StepsPerDistance);
            }

            return rejected ?? (direction < 0 ? -1 : candidates.Length);
        }

        return (Search(-1), Search(1));
    }
}
