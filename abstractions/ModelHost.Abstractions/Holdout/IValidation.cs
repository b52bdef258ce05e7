namespace ModelHost.Abstractions;

/// <summary>Splits rows into those to fit and those to forecast, so that <c>tune</c> can compare candidates.</summary>
public interface IValidation
{
    /// <summary>Gives one split or more. Each candidate is fitted once for each.</summary>
    /// <param name="count">The number of rows, which count from 0.</param>
    /// <param name="random">The only source of randomness.</param>
    /// <exception cref="ModelException">There are too few rows.</exception>
    IReadOnlyList<Split> Splits(int count, RandomSource random);
}

/// <summary>Rows to fit, and others to forecast. No row is in both, and a row may be in neither.</summary>
/// <param name="Fit">The rows that a fit may see. To it, any row between them is missing.</param>
/// <param name="Held">The rows that are forecast, each from the real rows before it.</param>
public sealed record Split(IReadOnlyList<int> Fit, IReadOnlyList<int> Held)
{
    /// <summary>Fits the rows from <paramref name="first"/> up to the cut, and holds out those from it on.</summary>
    /// <param name="first">The first row to fit.</param>
    /// <param name="cut">The first row to hold out.</param>
    /// <param name="end">The row after the last one to hold out.</param>
    public static Split At(int first, int cut, int end) =>
        new(Enumerable.Range(first, cut - first).ToArray(), Enumerable.Range(cut, end - cut).ToArray());
}
