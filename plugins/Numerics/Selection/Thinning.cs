namespace ModelHost.Numerics;

internal static class Thinning
{
    /// <summary>
    /// At most <paramref name="most"/> of the positions below <paramref name="count"/>, ascending: one at random from
    /// each stretch, since even steps could keep meeting the same season.
    /// </summary>
    public static int[] Positions(int count, int most, RandomSource random)
    {
        int[] positions = new int[Math.Min(count, most)];
        for (int i = 0; i < positions.Length; i++)
        {
            int start = (int)((long)count * i / positions.Length);
            int end = (int)((long)count * (i + 1) / positions.Length);
            positions[i] = start + random.NextIndex(end - start);
        }

        return positions;
    }

    /// <summary>The sample itself if it is short enough, or else <paramref name="most"/> of its rows.</summary>
    public static Sample Thin(this Sample sample, int most, RandomSource random) => sample.Count <= most
        ? sample
        : sample.At(Positions(sample.Count, most, random));

    /// <summary>The rows at some positions in a sample.</summary>
    public static Sample At(this Sample sample, int[] positions) =>
        new(sample.Data, Array.ConvertAll(positions, i => sample.Rows[i]));
}
