namespace ModelHost.Transforms;

/// <summary>The change since <paramref name="Lag"/> rows before.</summary>
internal sealed record Difference(int Lag) : SeriesMap(Name)
{
    public const string Name = "difference";

    internal override bool IsValid => Lag is >= 1 and <= MostLag;

    public override double[] Apply(ReadOnlySpan<double> values, long start)
    {
        double[] result = new double[values.Length];
        for (int row = 0; row < values.Length; row++)
        {
            result[row] = row < Lag ? double.NaN : Change(values[row - Lag], values[row]);
        }

        return result;
    }

    public override void Invert(SamplePaths paths, int target, Frame past)
    {
        for (int step = 1; step <= paths.Horizon; step++)
        {
            Span<double> values = paths[target, step].Span;
            ReadOnlySpan<double> earlier = step > Lag ? paths[target, step - Lag].Span : [];
            int row = past.Length - 1 + step - Lag;
            double observed = step > Lag ? 0 : row >= 0 ? past[target].Span[row] : double.NaN;
            if (double.IsNaN(observed))
            {
                throw new MissingValueException(past.Names[target], past.TimeLabel(past.Start + row));
            }

            for (int path = 0; path < values.Length; path++)
            {
                values[path] += earlier.IsEmpty ? observed : earlier[path];
            }
        }
    }

    // In binary, 9.2 - 9.1 and 10.2 - 10.1 differ. Left so, they would not tie, and a threshold or a slope could be
    // fitted to the difference. A change within rounding error of a short decimal is therefore that decimal.
    private static double Change(double from, double to)
    {
        double change = to - from, size = Math.Max(Math.Abs(from), Math.Abs(to));
        int decimals = size is > 1e-10 and < 1e11 ? 11 - (int)Math.Ceiling(Math.Log10(size)) : 0;
        double unit = Math.Pow(10, decimals);
        double rounded = Math.Round(change * unit) / unit;
        return Math.Abs(rounded - change) <= 5e-16 * size ? rounded : change;
    }
}
