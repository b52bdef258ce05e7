namespace ModelHost.Studies;

/// <summary>Holds the splits that plugins give to their contract.</summary>
internal static class Splits
{
    /// <summary>A validation's splits, each with its rows in order.</summary>
    /// <exception cref="ModelException">There is none, or one is unsound.</exception>
    public static Split[] Checked(IReadOnlyList<Split>? splits, int count, string owner) => splits is { Count: > 0 }
        ? [.. splits.Select((split, index) => Checked(split, count, $"split {index + 1} of {owner}"))]
        : throw new ModelException($"{owner} gave no split of {count} rows");

    /// <summary>A split with its rows in order.</summary>
    /// <exception cref="ModelException">It is unsound.</exception>
    public static Split Checked(Split? split, int count, string name)
    {
        int[] fit = [.. (split?.Fit ?? []).Order()], held = [.. (split?.Held ?? []).Order()];
        if (fit.Length == 0 || held.Length == 0)
        {
            throw new ModelException(
                $"{name} fits {fit.Length} of {count} rows and holds out {held.Length}, and needs some of each");
        }

        bool[] isTaken = new bool[count];
        foreach (int row in fit.Concat(held))
        {
            string? fault = row < 0 || row >= count ? $"names row {row}, and there are {count} (counted from 0)"
                : !isTaken[row] ? null
                : fit.Contains(row) && held.Contains(row) ? $"both fits and holds out row {row} (counted from 0)"
                : $"names row {row} twice (counted from 0)";
            isTaken[fault is null ? row : throw new ModelException($"{name} {fault}")] = true;
        }

        return new Split(fit, held);
    }
}
