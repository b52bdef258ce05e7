using System.Text;

namespace ModelHost.Data;

/// <summary>A table with many values in each row, to be unfolded into the one column <c>value</c>.</summary>
/// <param name="Table">The table.</param>
/// <param name="Labels">The columns that each value takes with it.</param>
/// <param name="Values">The columns of values.</param>
internal sealed record WideTable(InputTable Table, int[] Labels, int[] Values)
{
    public const string ValueName = "value";

    /// <summary>A further column that says which of the columns each value stood in: its name, and each text.</summary>
    public (string Name, string[] Texts)? Across { get; init; }

    /// <summary>How many of the first labels name the series. Null leaves that to the options.</summary>
    public int? Keys { get; init; }

    /// <summary>Whether the series are named by the numbers of their rows, for want of labels.</summary>
    public bool Numbered { get; init; }

    /// <summary>Whether the cell in a row and column is wanted.</summary>
    public Func<int, int, bool> Keeps { get; init; } = (_, _) => true;

    /// <summary>The long table. Its columns are the labels, <see cref="Across"/>, the value and any number.</summary>
    public InputTable Unfold(ReadContext context)
    {
        Grid grid = Table.Grid.CreateEmpty();
        byte[][] across = Array.ConvertAll(Across?.Texts ?? [], Encoding.UTF8.GetBytes);
        for (int row = 0; row < Table.RowCount; row++)
        {
            int first = grid.RowCount;
            for (int i = 0; i < Values.Length; i++)
            {
                if (Keeps(row, Values[i]))
                {
                    AddRow(grid, row, Values[i], Across is null ? null : across[i], grid.RowCount > first);
                }
            }
        }

        List<string> names = [.. Labels.Select(column => Table.Names[column])];
        names.AddRange(Across is { Name: string name } ? [name] : []);
        names = names.ConvertAll(label => label == ValueName ? "label" : label);
        names.AddRange(Numbered ? [ValueName, "series"] : [ValueName]);
        int[] rows = grid.RowCount > 0
            ? [.. Enumerable.Range(0, grid.RowCount)]
            : throw TableFinder.NoData(Table.Grid, context);
        int[]? keys = Numbered ? [names.Count - 1] : Keys is { } count ? [.. Enumerable.Range(0, count)] : null;
        return keys is null
            ? new InputTable(grid, rows, [.. names], context)
            : new InputTable(grid, rows, [.. names], context) { SeriesColumns = keys };
    }

    private void AddRow(Grid grid, int row, int column, byte[]? across, bool continues)
    {
        foreach (int label in Labels)
        {
            if (continues)
            {
                grid.AddSameAsAbove();
            }
            else
            {
                grid.Add(Table[row, label]);
            }
        }

        if (across is not null)
        {
            grid.Add(across);
        }

        grid.Add(Table[row, column]);
        if (Numbered)
        {
            grid.AddValue(row + 1);
        }

        grid.EndRow(Table.Line(row));
    }
}
