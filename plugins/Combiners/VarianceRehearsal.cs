namespace ModelHost.Combiners;

/// <summary>
/// Tries a member's variance. It is fitted to the first three quarters of the residuals, and must then predict the
/// size of the others better than a constant does.
/// </summary>
internal static class VarianceRehearsal
{
    // The gain in log likelihood from which a variance is supported: odds of about 20 to 1.
    private const double Support = 3;

    private const int MostRows = 3000;
    private const string Check = "variance", Constant = "constant";

    /// <summary>Whether the variance is supported, and why. There is no finding if the member has none.</summary>
    public static (bool IsSupported, Finding? Finding) Of(Pool pool, int member)
    {
        IReadOnlyList<HeldOutScales> targets;
        try
        {
            targets = pool.HoldOutVariance(member, LastQuarter);
        }
        catch (ModelException fault)
        {
            return (false, new Finding(Check, Constant, null, fault.Message));
        }

        if (targets.Count == 0)
        {
            return (false, null);
        }

        double gain = targets.Average(Gain);
        return (gain > Support, new Finding(
            Check,
            gain > Support ? targets[0].Variance : Constant,
            double.IsFinite(gain) ? gain : null,
            $"The gain in log likelihood from the variance of {pool.Members[member]}, "
                + "on its last quarter of residuals."));
    }

    private static Split LastQuarter(int count)
    {
        int first = Math.Max(0, count - MostRows);
        return Split.At(first, count - (count - first) / 4, count);
    }

    // The likelihood is Laplace's, which no single error can rule.
    private static double Gain(HeldOutScales target)
    {
        (double Error, double Scale)[] rows = [.. target.Residuals.Zip(target.Scales)];
        double constant = rows[..target.Fitted].Average(row => Math.Abs(row.Error));
        double unit = rows[..target.Fitted].Average(row => Math.Abs(row.Error / row.Scale));
        return rows[target.Fitted..].Sum(
            row => LogDensity(row.Error, unit * row.Scale) - LogDensity(row.Error, constant));
    }

    private static double LogDensity(double error, double scale) => -Math.Log(2 * scale) - Math.Abs(error) / scale;
}
