namespace ModelHost.Data;

/// <summary>Thousands, millions and billions that are written with a letter: 131.03K, 2.4M, 1.1B.</summary>
internal static class Multiples
{
    /// <summary>The cell without its letter.</summary>
    public static ReadOnlySpan<byte> Strip(ReadOnlySpan<byte> cell) => Factor(cell) > 1 ? cell[..^1] : cell;

    /// <summary>Whether a cell is such a number, and too long for a label such as the maturity 12M.</summary>
    public static bool IsEvident(ReadOnlySpan<byte> cell) =>
        cell.Length > 3 && Factor(cell) > 1 && NumberText.TryParse(cell[..^1], out _);

    public static bool TryParse(ReadOnlySpan<byte> cell, DecimalMark mark, out double value)
    {
        value = 0;
        if (Factor(cell) == 1 || !NumberText.TryParse(cell[..^1], mark, out double digits) || Math.Abs(digits) > 1e15)
        {
            return false;
        }

        // In binary, 131.03 thousand would not be a whole number.
        value = (double)((decimal)digits * Factor(cell));
        return true;
    }

    private static int Factor(ReadOnlySpan<byte> cell) => cell is [.., >= (byte)'0' and <= (byte)'9', byte letter]
        ? (char)letter switch
        {
            'K' or 'k' => 1_000,
            'M' => 1_000_000,
            'B' => 1_000_000_000,
            _ => 1,
        }
        : 1;
}
