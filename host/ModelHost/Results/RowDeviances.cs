using MemoryPack;

namespace ModelHost.Results;

/// <summary>
/// What each fitted row adds to a model's BIC, so that models can be compared on the rows that they share.
/// </summary>
/// <param name="Times">The rows, on the scale of <see cref="Frame.Start"/>, ascending.</param>
/// <param name="Squares">
/// Each row's squared residual, over its conditional variance if the model has one. It is empty under a family.
/// </param>
/// <param name="Rest">The log of that variance, or each row's deviance under a family; or else empty.</param>
/// <param name="DegreesOfFreedom">Those of the fit.</param>
[MemoryPackable]
internal sealed partial record RowDeviances(long[] Times, double[] Squares, double[] Rest, double DegreesOfFreedom)
{
    public static RowDeviances Of(Residuals residuals, int target, ReadOnlySpan<double> scales, double degrees)
    {
        ReadOnlySpan<double> errors = (scales.IsEmpty ? residuals.Values : residuals.Shocks)[target].Span;
        var rows = new RowDeviances(
            new long[errors.Length], new double[errors.Length], new double[scales.Length], degrees);
        for (int i = 0; i < errors.Length; i++)
        {
            (rows.Times[i], rows.Squares[i]) = (residuals.Sample.TimeOf(i), errors[i] * errors[i]);
        }

        for (int i = 0; i < scales.Length; i++)
        {
            rows.Rest[i] = 2 * Math.Log(scales[i]);
        }

        return residuals.Deviances is { } deviances
            ? rows with { Squares = [], Rest = deviances[target].ToArray() }
            : rows;
    }

    /// <summary>Those of some ascending times that are among these rows.</summary>
    public long[] Among(long[] times) => [.. PositionsOf(times).Select(position => Times[position])];

    /// <summary>The BIC of some of the rows. It is null for an exact fit.</summary>
    public double? BicOf(long[] times)
    {
        double squares = 0, rest = 0;
        foreach (int position in PositionsOf(times))
        {
            squares += Squares.Length > 0 ? Squares[position] : 0;
            rest += Rest.Length > 0 ? Rest[position] : 0;
        }

        double penalty = DegreesOfFreedom * Math.Log(times.Length);
        return Squares.Length == 0 ? rest + penalty
            : squares > 0 ? times.Length * Math.Log(squares / times.Length) + rest + penalty
            : null;
    }

    private IEnumerable<int> PositionsOf(long[] times)
    {
        for (int position = 0, other = 0; position < Times.Length && other < times.Length;)
        {
            int order = Times[position].CompareTo(times[other]);
            if (order == 0)
            {
                yield return position;
            }

            position += order <= 0 ? 1 : 0;
            other += order >= 0 ? 1 : 0;
        }
    }
}
