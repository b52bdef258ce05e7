namespace ModelHost.Numerics;

/// <summary>
/// Robust standard errors of estimates that are weighted sums of the rows. The variance is HC3 (MacKinnon and White
/// 1985), on Satterthwaite's degrees of freedom. Where the noise may be correlated, the equal-weighted cosine
/// estimate (Lazarus, Lewis, Stock and Watson 2018) takes its place if that gives a wider interval.
/// </summary>
internal sealed class Sandwich
{
    // More cosines would narrow Student's interval by under 1%. So few are nearly constant over each of the stretches.
    private const int MostCosines = 128, MostStretches = 2048;

    // A row that is nearer than this to a leverage of 1 is fitted exactly, and its residual is rounding error.
    private const double LeastSlack = 1e-8;

    // Each residual as it would be had its row been left out. NaN marks a row that no other can predict.
    private readonly double[] errors;
    private readonly double variance;
    private readonly int cosines;
    private readonly int stretches;

    // One period of the cosine, in steps of half a stretch of the slowest wave.
    private readonly double[] wave;

    /// <param name="residuals">In the order of time.</param>
    /// <param name="leverageOf">The leverage of a row.</param>
    /// <param name="mayBeCorrelated">See <see cref="MayBeCorrelated"/>.</param>
    public Sandwich(ReadOnlySpan<double> residuals, Func<int, double> leverageOf, bool mayBeCorrelated)
    {
        double spare = 0;
        errors = new double[residuals.Length];
        for (int i = 0; i < errors.Length; i++)
        {
            double slack = 1 - leverageOf(i);
            errors[i] = slack > LeastSlack ? residuals[i] / slack : double.NaN;
            spare += Math.Max(0, slack);
        }

        variance = Vectors.SumOfSquares(residuals) / Math.Max(1, spare);
        cosines = mayBeCorrelated ? Math.Clamp((int)(0.4 * Math.Pow(errors.Length, 2.0 / 3)), 1, MostCosines) : 0;
        stretches = mayBeCorrelated ? Math.Min(errors.Length, MostStretches) : 0;
        wave = [.. Enumerable.Range(0, 4 * stretches).Select(step => double.CosPi(step / (2.0 * stretches)))];
    }

    /// <summary>
    /// Whether to allow for correlated noise. Beside a target's previous value it would bias the estimates themselves,
    /// which no standard error mends.
    /// </summary>
    public static bool MayBeCorrelated(IEnumerable<Term> terms, Sample sample) =>
        !terms.SelectMany(term => term.Lags).Any(lag => lag.Steps == 1 && lag.Column < sample.Data.TargetCount);

    /// <summary>The error of the estimate that gives each row these weights.</summary>
    public RobustError ErrorOf(ReadOnlySpan<double> weights)
    {
        WeightedSum sum = Start();
        sum.Add(0, weights);
        return sum.Error();
    }

    /// <summary>Begins an estimate whose weights come a few rows at a time.</summary>
    public WeightedSum Start() => new(this);

    internal sealed class WeightedSum(Sandwich sandwich)
    {
        private readonly double[] scores = new double[sandwich.stretches];
        private double variance, squares, fourthPowers;

        public void Add(int start, ReadOnlySpan<double> weights)
        {
            ReadOnlySpan<double> errors = sandwich.errors.AsSpan(start, weights.Length);
            (double second, double fourth, double spread) = (0, 0, 0);
            for (int i = 0; i < weights.Length; i++)
            {
                double square = weights[i] * weights[i];
                bool isKnown = !double.IsNaN(errors[i]);
                second += square;
                fourth += isKnown ? square * square : 0;
                spread += square * (isKnown ? errors[i] * errors[i] : sandwich.variance);
            }

            (squares, fourthPowers, variance) = (squares + second, fourthPowers + fourth, variance + spread);
            double stretchesPerRow = (double)scores.Length / sandwich.errors.Length;
            for (int i = 0; scores.Length > 0 && i < weights.Length; i++)
            {
                int stretch = (int)((start + i + 0.5) * stretchesPerRow);
                scores[stretch] += double.IsNaN(errors[i]) ? 0 : weights[i] * errors[i];
            }
        }

        public RobustError Error()
        {
            double degrees = double.MinNumber(squares * squares / fourthPowers, sandwich.errors.Length);
            var uncorrelated = new RobustError(Math.Sqrt(variance), degrees);
            if (sandwich.cosines == 0)
            {
                return uncorrelated;
            }

            // The cosines alone miss the noise of a short dummy, whose residuals cancel within one wave.
            double longRun = Math.Sqrt(LongRunVariance()), fewer = Math.Min(degrees, sandwich.cosines);
            return longRun * Tails.Student975(fewer) > uncorrelated.Value * Tails.Student975(degrees)
                ? new RobustError(longRun, fewer)
                : uncorrelated;
        }

        private double LongRunVariance()
        {
            double[] wave = sandwich.wave;
            double total = 0;
            for (int frequency = 1; frequency <= sandwich.cosines; frequency++)
            {
                double projection = 0;
                for (int i = 0, step = frequency; i < scores.Length; i++, step += 2 * frequency)
                {
                    step -= step >= wave.Length ? wave.Length : 0;
                    projection += scores[i] * wave[step];
                }

                total += 2 * projection * projection;
            }

            return total / sandwich.cosines;
        }
    }
}
