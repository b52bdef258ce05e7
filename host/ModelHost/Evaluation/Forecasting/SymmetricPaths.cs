namespace ModelHost.Evaluation;

/// <summary>Gives the paths of a model with a <see cref="ShockLaw.Symmetric"/> law their exact median.</summary>
internal static class SymmetricPaths
{
    // What a transform and its inverse may lose of a value.
    private const double Rounding = 1e-13;

    /// <summary>
    /// Makes every second path the mirror image of the one before. The last one or two become the skeleton itself, and
    /// so the middle of the sample, unless they are the only pair.
    /// </summary>
    public static void Mirror(SamplePaths paths, SamplePaths skeleton)
    {
        foreach ((int target, int step) in Cells(paths))
        {
            Span<double> values = paths[target, step].Span;
            double centre = skeleton[target, step].Span[0];
            for (int path = 0; path + 1 < values.Length; path += 2)
            {
                values[path + 1] = 2 * centre - values[path];
            }

            Middle(values).Fill(centre);
        }
    }

    /// <summary>Where the skeleton repeats one of the latest values but for rounding, makes it that value.</summary>
    /// <param name="paths">Mirrored paths, on the original scale.</param>
    /// <param name="latest">The rows that the model reads, on the original scale.</param>
    public static void Restore(SamplePaths paths, Frame latest)
    {
        foreach ((int target, int step) in Cells(paths))
        {
            Span<double> middle = Middle(paths[target, step].Span);
            foreach (double value in middle.IsEmpty ? [] : latest[target].Span)
            {
                if (Math.Abs(middle[0] - value) <= Rounding * Math.Abs(value))
                {
                    middle.Fill(value);
                }
            }
        }
    }

    private static Span<double> Middle(Span<double> values) =>
        values.Length == 2 ? [] : values[^(2 - values.Length % 2)..];

    private static IEnumerable<(int Target, int Step)> Cells(SamplePaths paths) =>
        from target in Enumerable.Range(0, paths.TargetCount)
        from step in Enumerable.Range(1, paths.Horizon)
        select (target, step);
}
