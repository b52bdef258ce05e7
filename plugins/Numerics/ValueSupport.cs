namespace ModelHost.Numerics;

/// <summary>Which values a series takes.</summary>
internal static class ValueSupport
{
    /// <summary>Whether it has a zero, and nothing lower.</summary>
    public static bool RestsOnZero(ReadOnlySpan<double> values) =>
        values.ToArray().Aggregate(double.NaN, double.MinNumber) == 0;

    /// <summary>Whether it rests on zero and is whole, so that neither logs nor normal noise can serve it.</summary>
    public static bool IsCountWithZeros(ReadOnlySpan<double> values) =>
        RestsOnZero(values) && Array.TrueForAll(values.ToArray(), y => double.IsInteger(y) || double.IsNaN(y));
}
