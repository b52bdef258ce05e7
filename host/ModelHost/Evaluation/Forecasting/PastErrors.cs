namespace ModelHost.Evaluation;

/// <summary>
/// A member's one-step errors on a series, from which its variance starts. Each is made from the rows before it alone,
/// and is worked out once, when an origin first needs it.
/// </summary>
/// <param name="memory">How many errors the variance reads.</param>
/// <param name="data">The series on the modelling scale.</param>
/// <param name="meansAt">Gives each target's mean at a row, as forecast from the row before.</param>
internal sealed class PastErrors(int memory, Frame data, Func<int, double[]> meansAt)
{
    // Threads that race here compute the same figures.
    private readonly double[]?[] byRow = new double[data.Length][];

    /// <summary>
    /// Per target, the errors that the variance reads up to a row, with NaN for those that lack a value.
    /// </summary>
    public double[][] UpTo(int last)
    {
        int first = Math.Max(0, last + 1 - memory);
        double[][] rows = [.. Enumerable.Range(first, last + 1 - first).Select(row => byRow[row] ??= At(row))];
        return [.. Enumerable.Range(0, data.TargetCount).Select(i => Array.ConvertAll(rows, errors => errors[i]))];
    }

    private double[] At(int row)
    {
        try
        {
            return row > 0 ? [.. meansAt(row).Select((mean, target) => data[target].Span[row] - mean)] : Unknown();
        }
        catch (MissingValueException)
        {
            return Unknown();
        }
    }

    private double[] Unknown() => [.. Enumerable.Repeat(double.NaN, data.TargetCount)];
}
