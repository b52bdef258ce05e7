namespace ModelHost.Data;

/// <summary>Turns the columns of a table that hold categories into their codes.</summary>
internal sealed class CategoryColumns(InputTable table, ReadContext context)
{
    // Among numbers these words mark a missing value. Among words they are categories like any other.
    private static readonly string[] Labels = ["none", "ND"];

    /// <summary>
    /// Whether a column that has cells which are not numbers holds categories. Those may be written 0, a, b, whereas a
    /// word for a missing value stands among many different numbers.
    /// </summary>
    public bool Holds(int column)
    {
        ILookup<CellKind, int> kinds = Enumerable.Range(0, table.RowCount)
            .DistinctBy(row => table.Text(row, column))
            .ToLookup(row => context.Cells.Classify(table[row, column]));
        int numbers = kinds[CellKind.Number].Count();
        return numbers < 2 || kinds[CellKind.Text].Count() + kinds[CellKind.Time].Count() > numbers;
    }

    /// <summary>The code in each row, or NaN if it is missing, and the labels in order.</summary>
    public (double[] Codes, string[] Labels) Read(int column)
    {
        Dictionary<string, double> known = [];
        double[] codes = new double[table.RowCount];
        for (int row = 0; row < codes.Length; row++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            string label = table.Text(row, column);
            if (!known.TryGetValue(label, out codes[row]))
            {
                known[label] = codes[row] = IsMissing(row, column) ? double.NaN : Category.CodeOf(label);
            }
        }

        return (codes, [.. known.Keys.Where(label => !double.IsNaN(known[label])).Order(StringComparer.Ordinal)]);
    }

    private bool IsMissing(int row, int column) =>
        context.Cells.IsMissing(table[row, column])
        && !Labels.Except(context.Options.Missing, StringComparer.OrdinalIgnoreCase)
            .Contains(table.Text(row, column), StringComparer.OrdinalIgnoreCase);
}
