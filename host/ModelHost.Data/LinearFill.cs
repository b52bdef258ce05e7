namespace ModelHost.Data;

/// <summary>Fills the holes inside a column with straight lines.</summary>
internal static class LinearFill
{
    /// <summary>
    /// Fills every NaN that has a value on both sides, and adds its row to <paramref name="filled"/>.
    /// </summary>
    public static void Fill(double[] values, HashSet<int> filled)
    {
        int before = -1;
        for (int after = 0; after < values.Length; after++)
        {
            if (double.IsNaN(values[after]))
            {
                continue;
            }

            for (int row = before + 1; before >= 0 && row < after; row++)
            {
                values[row] = double.Lerp(values[before], values[after], (double)(row - before) / (after - before));
                filled.Add(row);
            }

            before = after;
        }
    }
}
