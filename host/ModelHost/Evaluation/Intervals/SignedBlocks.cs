using ModelHost.Numerics;

namespace ModelHost.Evaluation;

/// <summary>
/// Resamples shocks in runs of random length (Politis and Romano 1994), with random signs within a run. A run keeps the
/// shocks' changing variance, and the signs remove any correlation. Signs alone would give every series the same
/// variance, and so no band for the size of a shock. Where the variance is steady a run is one row, with its own sign.
/// </summary>
/// <param name="innovations">The shocks, in the order of time.</param>
/// <param name="paths">How many series are being generated.</param>
internal sealed class SignedBlocks(Innovations innovations, int paths)
{
    private readonly double meanLength = innovations.Series.Select(MeanLength).Append(1).Max();
    private int[]? rows;

    /// <summary>
    /// The excess of the long-run variance of the shocks' sizes over their variance, as a share of the latter, times
    /// the root of their number. It lies between 1 and that root.
    /// </summary>
    public static double MeanLength(double[] shocks)
    {
        int reach = (int)Math.Sqrt(shocks.Length);
        double[] sizes = Array.ConvertAll(shocks, Math.Abs);
        Vectors.AddScaled(sizes, -Vectors.Mean(sizes), Array.ConvertAll(sizes, _ => 1.0));
        double excess = Enumerable.Range(1, reach).Sum(lag =>
            2 * (1 - lag / (reach + 1.0)) * Vectors.Dot(sizes.AsSpan(lag), sizes.AsSpan(..^lag)));
        return excess > 0 ? Math.Clamp(reach * excess / Vectors.SumOfSquares(sizes), 1, reach) : 1;
    }

    /// <summary>Writes each target's next shock for each series.</summary>
    public void Draw(double[][] noise, RandomSource random)
    {
        bool hasStarted = rows is not null;
        rows ??= new int[paths];
        for (int path = 0; path < paths; path++)
        {
            bool goesOn = hasStarted && random.NextDouble() * meanLength >= 1;
            rows[path] = goesOn ? (rows[path] + 1) % innovations.Count : random.NextIndex(innovations.Count);
            int sign = goesOn ? 2 * random.NextIndex(2) - 1 : 1;
            for (int target = 0; target < noise.Length; target++)
            {
                noise[target][path] = innovations.At(target, rows[path], sign);
            }
        }
    }
}
