namespace ModelHost.Evaluation;

/// <summary>A member's shocks: the noise of its paths, and the measure of an impulse.</summary>
internal sealed class Innovations(Member member)
{
    // What is left of a shock that earlier ones explain is rounding, below this share of it.
    private const double Rounding = 1e-10;

    private readonly double[][] shocks = [.. member.Shocks.Select(column => Centred(column.ToArray()))];

    // The noise is centred, unless its mean is part of the model.
    private readonly double[] means =
        [.. member.Shocks.Select(column => member.Law == ShockLaw.Empirical ? column.ToArray().Average() : 0)];

    /// <summary>How many shocks each target has.</summary>
    public int Count => shocks[0].Length;

    /// <summary>Each target's centred shocks in the order of time. A family's have no such order.</summary>
    public IReadOnlyList<double[]> Series => member.Family is null ? shocks : [];

    /// <summary>One of the shocks, or its mirror image.</summary>
    public double At(int target, int row, int sign = 1) => means[target] + sign * shocks[target][row];

    /// <summary>
    /// What a shock of one standard deviation to a target adds to each target's noise: a column of the Cholesky factor
    /// of their covariance. It is the part of that target's noise which the targets before it do not explain.
    /// </summary>
    /// <exception cref="ModelException">There is no such part.</exception>
    public double[] Impact(int target, string name)
    {
        List<double[]> orthonormal = [];
        for (int column = 0; column <= target; column++)
        {
            double[] own = shocks[column];
            foreach (double[] earlier in orthonormal)
            {
                double shared = MeanProduct(own, earlier);
                own = [.. own.Zip(earlier, (value, unit) => value - shared * unit)];
            }

            double spread = Math.Sqrt(MeanProduct(own, own));
            if (spread > Rounding * Math.Sqrt(MeanProduct(shocks[column], shocks[column])))
            {
                orthonormal.Add(Array.ConvertAll(own, value => value / spread));
            }
            else if (column == target)
            {
                throw new ModelException($"{name} cannot be shocked, since the model leaves it no noise of its own");
            }
        }

        return [.. shocks.Select((noise, other) => other < target ? 0 : MeanProduct(noise, orthonormal[^1]))];
    }

    /// <summary>
    /// Resamples whole vectors of shocks for one step of some paths, and repeats them until each array is full.
    /// </summary>
    public void Draw(double[][] noise, int paths, RandomSource random)
    {
        for (int path = 0; path < paths; path++)
        {
            int row = random.NextIndex(Count);
            for (int target = 0; target < shocks.Length; target++)
            {
                for (int copy = path; copy < noise[target].Length; copy += paths)
                {
                    noise[target][copy] = At(target, row);
                }
            }
        }
    }

    private static double[] Centred(double[] values)
    {
        double mean = values.Average();
        return Array.ConvertAll(values, value => value - mean);
    }

    private static double MeanProduct(double[] a, double[] b) => a.Zip(b, (x, y) => x * y).Average();
}
