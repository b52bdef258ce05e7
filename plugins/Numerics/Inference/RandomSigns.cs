using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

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

    // The signs that each four bits stand for.
    private static readonly Vector256<double>[] Fours =
    [
        .. Enumerable.Range(0, 16).Select(bits =>
            Vector256.Create(Sign(bits), Sign(bits >> 1), Sign(bits >> 2), Sign(bits >> 3))),
    ];

    private readonly int length;

    // A bit for each block.
    private readonly ulong[][] draws;

    /// <param name="length">The rows of the series.</param>
    /// <param name="count">How many draws. More of them leave the first ones as they are.</param>
    /// <param name="random">The stream that each draw's own derives from.</param>
    public RandomSigns(int length, int count, RandomSource random)
    {
        this.length = length;
        Blocks = Math.Min(length, MostBlocks);
        draws = new ulong[count][];
        for (int draw = 0; draw < count; draw++)
        {
            RandomSource own = random.Derive(draw);
            ulong[] words = draws[draw] = new ulong[Blocks / 64 + 2];
            for (int block = 0; block < Blocks; block += BitsAtOnce)
            {
                UInt128 bits = (UInt128)own.NextIndex(1 << BitsAtOnce) << (block % 64);
                words[block / 64] |= (ulong)bits;
                words[block / 64 + 1] |= (ulong)(bits >> 64);
            }
        }
    }

    public int Count => draws.Length;

    public int Blocks { get; }

    /// <summary>1 or -1.</summary>
    public double this[int draw, int block] => Sign((int)(draws[draw][block / 64] >> block));

    public int BlockOf(int row) => (int)((long)row * Blocks / length);

    /// <summary>The sum of a value for each block, each with its sign in one draw.</summary>
    public double Sum(int draw, ReadOnlySpan<double> values)
    {
        ReadOnlySpan<Vector256<double>> fours = MemoryMarshal.Cast<double, Vector256<double>>(values);
        (ulong[] words, Vector256<double>[] signs) = (draws[draw], Fours);
        Vector256<double> even = default, odd = default;
        int done = 0;
        for (; done + 1 < fours.Length; done += 2)
        {
            int bits = (int)(words[done >> 4] >> (4 * done));
            even += fours[done] * signs[bits & 15];
            odd += fours[done + 1] * signs[(bits >> 4) & 15];
        }

        double sum = Vector256.Sum(even + odd);
        for (int block = 4 * done; block < values.Length; block++)
        {
            sum += values[block] * this[draw, block];
        }

        return sum;
    }

    private static double Sign(int bits) => 2 * (bits & 1) - 1;
}
