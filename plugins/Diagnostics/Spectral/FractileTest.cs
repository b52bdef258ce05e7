using MathNet.Numerics;

namespace ModelHost.Diagnostics;

/// <summary>
/// Tests that the squares of a bispectrum share one noncentrality, against their being more spread out.
/// </summary>
/// <remarks>
/// The noncentrality is estimated from the same few squares, so the usual law of a sample fractile is far too wide:
/// by it the test would almost never reject. The p-value comes from drawing squares and estimating afresh.
/// </remarks>
internal static class FractileTest
{
    // With the observed series that makes 200, so the 5% and 1% levels are exact.
    private const int Replicates = 199;

    /// <returns>The fractile of the squares' levels in their fitted laws, and its p-value.</returns>
    public static (double Level, double PValue) Run(
        BispectralSquare[] squares, double fractile, RandomSource random, Workers workers)
    {
        double observed = Level(squares, fractile), noncentrality = Noncentrality(squares);
        bool[] reached = new bool[Replicates];
        workers.For(Replicates, replicate =>
            reached[replicate] = Level(Draw(squares, noncentrality, random.Derive(replicate)), fractile) >= observed);
        return (observed, (1.0 + reached.AsSpan().Count(true)) / (1 + Replicates));
    }

    /// <summary>
    /// The distribution function of a noncentral chi-squared on 2 df: a Poisson mixture of central ones.
    /// </summary>
    public static double NoncentralLevel(double value, double noncentrality)
    {
        double mean = noncentrality / 2, half = value / 2, reach = 8 * Math.Sqrt(mean) + (mean > 0 ? 12 : 0);
        int first = (int)Math.Max(0, mean - reach);
        double weight = Poisson(first, mean), drop = Poisson(first, half);
        double central = first == 0 ? 1 - drop : SpecialFunctions.GammaLowerRegularized(first + 1, half);
        double level = 0;
        for (int j = first; j <= mean + reach; j++)
        {
            level += weight * central;
            weight *= mean / (j + 1);
            drop *= half / (j + 1);
            central -= drop;
        }

        return Math.Clamp(level, 0, 1);
    }

    private static double Poisson(int count, double mean) =>
        Math.Exp(count == 0 ? -mean : count * Math.Log(mean) - mean - SpecialFunctions.FactorialLn(count));

    // Per pair of frequencies, by the method of moments.
    private static double Noncentrality(BispectralSquare[] squares) =>
        Math.Max(0, squares.Sum(square => square.Power - 2) / squares.Sum(square => (double)square.Pairs));

    private static double Level(BispectralSquare[] squares, double fractile)
    {
        double noncentrality = Noncentrality(squares);
        double[] levels = Array.ConvertAll(squares, one => NoncentralLevel(one.Power, noncentrality * one.Pairs));
        Array.Sort(levels);
        return levels[(int)Math.Ceiling(fractile * levels.Length - 1e-9) - 1];
    }

    private static BispectralSquare[] Draw(BispectralSquare[] squares, double noncentrality, RandomSource random) =>
        Array.ConvertAll(squares, square =>
        {
            double real = Math.Sqrt(noncentrality * square.Pairs) + random.NextNormal();
            double imaginary = random.NextNormal();
            return square with { Power = real * real + imaginary * imaginary };
        });
}
