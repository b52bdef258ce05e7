namespace ModelHost.Smoothing;

/// <summary>
/// Random vectors z whose z z' add up to the identity on average, so that the sum of z'S z estimates the trace of S.
/// </summary>
/// <remarks>
/// White noise would do, but its error comes from the entries of S off the diagonal, and a smoother is all such
/// entries. Among cosines it is nearly diagonal. So the points are cut into blocks, the cosines over the blocks are
/// dealt out to the probes in turn, with random signs, and white noise serves only within blocks.
/// </remarks>
internal sealed class Probes
{
    // A probe is constant on blocks of neighbouring x. This many resolve any smoother that is of use.
    private const int MaxBlocks = 64;

    private readonly RandomSource random;
    private readonly int blocks;
    private readonly double[] heights;

    public Probes(int count, int length, RandomSource random)
    {
        Count = count;
        this.random = random;
        blocks = Math.Min(length, MaxBlocks);
        heights = new double[count * blocks];
        RandomSource signs = random.Derive("signs");
        for (int frequency = 0; frequency < blocks; frequency++)
        {
            double amplitude = (2 * signs.NextIndex(2) - 1) * Math.Sqrt((frequency == 0 ? 1.0 : 2.0) / blocks);
            Span<double> probe = heights.AsSpan(frequency % count * blocks, blocks);
            for (int block = 0; block < blocks; block++)
            {
                probe[block] += amplitude * double.CosPi(frequency * (block + 0.5) / blocks);
            }
        }
    }

    public int Count { get; }

    /// <summary>Writes one probe, the same at every call.</summary>
    public void Write(int probe, Span<double> z)
    {
        RandomSource noise = random.Derive(probe);
        double size = 1 / Math.Sqrt(Count);
        for (int block = 0; block < blocks; block++)
        {
            Span<double> part = z[Start(block, z.Length)..Start(block + 1, z.Length)];
            double mean = DrawSigns(noise, part) / part.Length;
            double height = heights[probe * blocks + block] / Math.Sqrt(part.Length);
            foreach (ref double value in part)
            {
                value = height + size * (value - mean);
            }
        }
    }

    private int Start(int block, int length) => (int)((long)block * length / blocks);

    private static double DrawSigns(RandomSource noise, Span<double> signs)
    {
        const int BitsPerDraw = 16;
        int sum = 0;
        for (int i = 0, bits = 0; i < signs.Length; i++, bits >>= 1)
        {
            if (i % BitsPerDraw == 0)
            {
                bits = noise.NextIndex(1 << BitsPerDraw);
            }

            int sign = 2 * (bits & 1) - 1;
            signs[i] = sign;
            sum += sign;
        }

        return sum;
    }
}
