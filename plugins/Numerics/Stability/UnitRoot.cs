namespace ModelHost.Numerics;

/// <summary>
/// Keeps a random walk from being called ergodic. Its estimated root is nearly always just under 1, so a condition on
/// the estimates holds only if the augmented Dickey-Fuller test also rejects a unit root in every target.
/// </summary>
internal static class UnitRoot
{
    // The lagged changes grow as the cube root of the rows (Said and Dickey 1984), up to this many.
    private const int MostChanges = 12;

    // The latest rows of a long series decide. A root that they cannot tell from 1 is within about 0.0003 of it.
    private const int MostRows = 50_000;

    /// <summary>A finding on ergodicity, with <c>holds</c> withdrawn if a target may have a unit root.</summary>
    /// <param name="finding">The verdict from the estimates.</param>
    /// <param name="sample">The rows that were fitted.</param>
    /// <param name="terms">The model's terms, whose lags the test allows for.</param>
    public static Finding UnlessUnitRoot(this Finding finding, Sample sample, IEnumerable<Term> terms)
    {
        int length = Math.Min(sample.Data.Length, MostRows);
        Frame data = sample.Data.Slice(sample.Data.Length - length, length);
        Lag[] lags = [.. terms.SelectMany(term => term.Lags)];
        for (int target = 0; finding.Verdict == "holds" && target < data.TargetCount; target++)
        {
            int[] own = [.. lags.Where(lag => lag.Column == target && lag.Steps > 0).Select(lag => lag.Steps)];
            if (!IsRejected(new Frame([data.Names[target]], 1, [data[target]]), own))
            {
                return finding with
                {
                    Verdict = "not shown",
                    Detail = $"{finding.Detail}; but {data.Names[target]} may have a unit root, which the "
                        + "Dickey-Fuller test does not reject at 5%",
                };
            }
        }

        return finding;
    }

    private static bool IsRejected(Frame series, int[] modelLags)
    {
        int observed = Sample.Complete(series, []).Count;
        int[] Steps(int changes) => [.. Enumerable.Range(1, changes + 1).Union(modelLags)];
        Sample Rows(int[] steps) => Sample.Complete(series, steps.Select(step => Term.Of("y", new Lag(0, step))));

        // Holes cost a row per lag.
        int changes = Math.Min(MostChanges, (int)Math.Cbrt(observed));
        while (changes > 0 && Rows(Steps(changes)).Count < observed / 2)
        {
            changes--;
        }

        int[] steps = Steps(changes);
        Sample rows = Rows(steps);
        double n = rows.Count;
        if (n < steps.Length + 3)
        {
            return false;
        }

        // With the other lags measured from the first, its coefficient is the sum of them all, less 1.
        ReadOnlyMemory<double> level = rows[new Lag(0, 1)];
        ReadOnlyMemory<double> FromLevel(int step)
        {
            double[] change = rows[new Lag(0, step)].ToArray();
            Vectors.AddScaled(change, -1, level.Span);
            return change;
        }

        var regression = new LeastSquares(rows.Count, [level, .. steps.Skip(1).Select(FromLevel)], intercept: true);
        Regression fit = regression.Fit(FromLevel(0).Span);

        // The 5% point with a constant, by MacKinnon's (2010) response surface.
        double limit = -2.86154 - 2.8903 / n - 4.234 / (n * n);
        return fit.Slopes[0] < limit * regression.StandardErrors(fit.Variance).Slopes[0];
    }
}
