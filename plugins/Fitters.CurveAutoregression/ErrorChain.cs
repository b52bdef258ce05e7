namespace ModelHost.Fitters.CurveAutoregression;

/// <summary>
/// The errors along a forecast curve, as e[k] = Carry[k] e[k - 1] + Spread[k] shock. Forecasters draw independent
/// shocks; the chain turns them into errors with each step's own variance and its correlation with the step before.
/// </summary>
internal sealed record ErrorChain(double[] Carry, double[] Spread)
{
    /// <param name="errors">Observed errors, one curve each.</param>
    public static ErrorChain Of(double[][] errors)
    {
        double[] carry = new double[errors[0].Length], spread = new double[carry.Length];
        double earlierVariance = 0;
        for (int step = 0; step < carry.Length; step++)
        {
            double variance = errors.Average(error => error[step] * error[step]);
            if (earlierVariance > 0)
            {
                carry[step] = errors.Average(error => error[step] * error[step - 1]) / earlierVariance;
            }

            spread[step] = Math.Sqrt(Math.Max(0, variance - carry[step] * carry[step] * earlierVariance));
            earlierVariance = variance;
        }

        return new ErrorChain(carry, spread);
    }

    /// <summary>The expected sum of squared errors over one curve.</summary>
    public double TotalVariance()
    {
        double variance = 0, total = 0;
        for (int step = 0; step < Carry.Length; step++)
        {
            variance = Carry[step] * Carry[step] * variance + Spread[step] * Spread[step];
            total += variance;
        }

        return total;
    }
}
