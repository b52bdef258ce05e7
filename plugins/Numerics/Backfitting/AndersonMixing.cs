namespace ModelHost.Numerics;

/// <summary>
/// Anderson's (1965) acceleration of an iteration x -> g(x). It mixes the last few outputs so as to cancel their
/// defects g(x) - x, and so has the iteration's own fixed points.
/// </summary>
/// <param name="length">The length of x.</param>
internal sealed class AndersonMixing(int length)
{
    // Five steps are enough to remember, and for long series only as many as 320 MB will hold.
    private readonly int depth = Math.Clamp(20_000_000 / length, 1, 5);
    private readonly List<(double[] Output, double[] Defect)> differences = [];
    private (double[] Output, double[] Defect)? last;

    /// <summary>The next x. Both arrays are kept, and the input is overwritten.</summary>
    public double[] Mix(double[] input, double[] output)
    {
        double[] defect = Subtract(output, input);
        if (last is var (lastOutput, lastDefect))
        {
            differences.Add((Subtract(output, lastOutput), Subtract(defect, lastDefect)));
            differences.RemoveRange(0, Math.Max(0, differences.Count - depth));
        }

        last = (output, defect);
        var regression = new LeastSquares(length, [.. differences.Select(step => step.Defect)], intercept: false);
        double[] mixed = [.. output];
        foreach ((int k, double share) in regression.Fit(defect).Slopes.Index())
        {
            Vectors.AddScaled(mixed, -share, differences[k].Output);
        }

        return mixed;
    }

    // Leaves the difference in the second array.
    private static double[] Subtract(double[] from, double[] values)
    {
        Vectors.Standardize(values, 0, -1, values);
        Vectors.AddScaled(values, 1, from);
        return values;
    }
}
