using MathNet.Numerics;

namespace ModelHost.Evaluation;

/// <summary>The test of equal accuracy.</summary>
/// <param name="Statistic">Negative when the first model's loss is lower.</param>
/// <param name="PValue">Two-sided, from Student's t.</param>
/// <param name="Message">What departed from the plain test, or why there is none.</param>
internal sealed record DieboldMariano(double? Statistic, double? PValue, string? Message)
{
    // Two routes to the same forecast differ by rounding, and a test would find that difference highly significant.
    private const double Rounding = 1e-9;

    private static readonly DieboldMariano NoVariance =
        new(null, null, "the losses differ by a constant, which leaves no variance to test with");

    /// <summary>Under twice the step, the autocovariances cancel the variance and any difference looks real.</summary>
    public static int OriginsNeeded(int step) => Math.Max(5, 2 * step);

    public static bool Tie(double[] first, double[] second)
    {
        double tolerance = Rounding * first.Max(Math.Abs);
        return first.Zip(second).All(losses => Math.Abs(losses.First - losses.Second) <= tolerance);
    }

    /// <summary>
    /// Compares two series of losses at the same origins, from forecasts <paramref name="step"/> ahead, with the
    /// small-sample correction of Harvey, Leybourne and Newbold.
    /// </summary>
    public static DieboldMariano Test(double[] first, double[] second, int step) =>
        Test(first, second, step, ByAutocovariances);

    /// <summary>The same with the <see cref="LongRunVariance"/>, which holds its level with few origins.</summary>
    public static DieboldMariano TestByCosines(double[] first, double[] second, int step) =>
        Test(first, second, step, ByCosines);

    private static DieboldMariano Test(
        double[] first, double[] second, int step, Func<double, double[], int, DieboldMariano> test)
    {
        int n = first.Length;
        if (n < OriginsNeeded(step))
        {
            return new(null, null, $"too few origins to test: {n} are shared, and {OriginsNeeded(step)} are needed");
        }

        if (Tie(first, second))
        {
            return new(0, 1, "the losses are identical");
        }

        double[] difference = [.. first.Zip(second, (a, b) => a - b)];
        double size = difference.Max(Math.Abs);
        double mean = difference.Average() / size;
        double[] centred = [.. difference.Select(d => d / size - mean)];
        return centred.Average(value => value * value) < Rounding * Rounding ? NoVariance : test(mean, centred, step);
    }

    private static DieboldMariano ByCosines(double mean, double[] centred, int step)
    {
        int count = LongRunVariance.CosineCount(centred.Length, step);
        double error = Math.Sqrt(LongRunVariance.Coefficients(centred, count).Average(value => value * value));
        return error < Rounding ? NoVariance : Student(mean / error, count, message: null);
    }

    private static DieboldMariano ByAutocovariances(double mean, double[] centred, int step)
    {
        int n = centred.Length;
        double Autocovariance(int lag) => Enumerable.Range(lag, n - lag).Sum(t => centred[t] * centred[t - lag]) / n;
        double[] autocovariances = [.. Enumerable.Range(0, step).Select(Autocovariance)];
        string? message = null;
        double variance = 2 * autocovariances.Sum() - autocovariances[0];
        if (variance <= 0)
        {
            variance =
                2 * autocovariances.Select((gamma, lag) => gamma * (step - lag) / step).Sum() - autocovariances[0];
            message = "the long-run variance was negative, so Bartlett weights were used";
        }

        double correction = Math.Sqrt((n + 1 - 2 * step + step * (step - 1.0) / n) / n);
        return Student(correction * mean / Math.Sqrt(variance / n), n - 1, message);
    }

    private static DieboldMariano Student(double statistic, int degrees, string? message) => new(
        statistic,
        SpecialFunctions.BetaRegularized(degrees / 2.0, 0.5, degrees / (degrees + statistic * statistic)),
        message);
}
