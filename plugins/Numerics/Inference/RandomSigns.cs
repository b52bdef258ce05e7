namespace ModelHost.Numerics;

/// <summary>
/// The signs of a wild bootstrap. They belong to the rows of a series, so tests that use different rows still share
/// them. In a long series a block of adjacent rows shares a sign (Shao 2011), which bounds the cost of a draw.
/// </summary>
internal sealed class RandomSigns
{
    /// <summary>The usual number of draws. With the data they make 200, of which 5% is a whole number.</summary>
    public const int UsualDraws = 199;

    private const int MostBlocks = 1024, BitsAtOnce = 30;

    private readonly int length;
    private readonly double[][] draws;

    /// <param name="length">The rows of the series.</param>
    /// <param name="count">How many draws. More of them leave the first ones as they are.</param>
    /// <param name="random">The stream that each draw's own derives from.</param>
    public RandomSigns(int length, int count, RandomSource random)
    {
        this.length = length;
        Blocks = Math.Min(length, MostBlocks);
        draws = new double[count][];
        for (int draw = 0; draw < count; draw++)
        {
            RandomSource own = random.Derive(draw);
            double[] signs = draws[draw] = new double[Blocks];
            for (int block = 0, bits = 0; block < signs.Length; block++)
            {
                bits = block % BitsAtOnce == 0 ? own.NextIndex(1 << BitsAtOnce) : bits >> 1;
                signs[block] = 2 * (bits & 1) - 1;
            }
        }
    }

    public int Count => draws.Length;

    public int Blocks { get; }

    /// <summary>One draw: 1 or -1 for each block.</summary>
    public ReadOnlySpan<double> this[int draw] => draws[draw];

    public int BlockOf(int row) => (int)((long)row * Blocks / length);
}
