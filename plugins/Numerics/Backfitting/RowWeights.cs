namespace ModelHost.Numerics;

/// <summary>
/// Weighted backfitting is plain backfitting of rows that are multiplied by the roots of their weights. These are the
/// steps that differ. The roots are empty for equal weights.
/// </summary>
internal static class RowWeights
{
    public static double[] Apply(ReadOnlySpan<double> roots, ReadOnlySpan<double> values)
    {
        double[] scaled = values.ToArray();
        Vectors.Multiply(roots, scaled, scaled);
        return scaled;
    }

    public static double[] Remove(ReadOnlySpan<double> roots, ReadOnlySpan<double> scaled)
    {
        double[] values = scaled.ToArray();
        for (int row = 0; row < roots.Length; row++)
        {
            values[row] /= roots[row];
        }

        return values;
    }

    /// <summary>The weighted mean of the values behind some scaled ones.</summary>
    public static double Level(ReadOnlySpan<double> roots, ReadOnlySpan<double> scaled) =>
        roots.IsEmpty ? Vectors.Centre(scaled) : Vectors.Dot(roots, scaled) / Vectors.SumOfSquares(roots);

    /// <summary>Adds a constant to the values behind some scaled ones.</summary>
    public static void AddLevel(ReadOnlySpan<double> roots, Span<double> scaled, double level)
    {
        if (roots.IsEmpty)
        {
            Vectors.Standardize(scaled, -level, 1, scaled);
        }
        else
        {
            Vectors.AddScaled(scaled, level, roots);
        }
    }
}
