using System.Runtime.CompilerServices;

namespace ModelHost.Data;

/// <summary>The data rows of a grid, numbered from 0, under distinct column names.</summary>
internal sealed class InputTable
{
    private const int SampleSize = 100;

    private readonly int[] rows;
    private readonly string[] headings;
    private readonly ReadContext context;
    private readonly Dictionary<string, int> columnsByName = [];

    /// <summary>Names the columns and finds what each holds.</summary>
    /// <param name="grid">The cells.</param>
    /// <param name="rows">The rows of the grid that hold data.</param>
    /// <param name="headings">What the file calls each column, which may be empty or repeated.</param>
    /// <param name="context">The options, and what has been remarked so far.</param>
    public InputTable(Grid grid, int[] rows, string[] headings, ReadContext context)
    {
        Grid = grid;
        this.rows = rows;
        this.headings = headings;
        this.context = context;
        Names = DistinctNames(headings);
        Kinds = new CellKind[headings.Length];
        int[] sample = Sample(0, rows.Length);
        for (int i = 0; i < sample.Length; i++)
        {
            sample[i] = rows[sample[i]];
        }

        for (int column = 0; column < Kinds.Length; column++)
        {
            CellKind kind = context.Cells.Classify(grid, sample, column);
            Kinds[column] = kind == CellKind.Missing ? context.Cells.Classify(grid, rows, column) : kind;
            columnsByName[Names[column]] = column;
        }
    }

    public Grid Grid { get; }

    public string[] Names { get; }

    public CellKind[] Kinds { get; }

    /// <summary>The columns that split the rows into series. Unless a layout sets them, the options do.</summary>
    public int[] SeriesColumns
    {
        get => field ??= RequireSeries(context.Options.Series);
        init;
    }

    public int RowCount => rows.Length;

    public int ColumnCount => Names.Length;

    public bool HasHeader => Array.Exists(headings, heading => heading.Length > 0);

    /// <summary>R and pandas write the labels of rows as a first column with no name.</summary>
    public bool HasRowNames => HasHeader && !IsNamed(0);

    public ReadOnlySpan<byte> this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Grid[rows[row], column];
    }

    /// <summary>
    /// Up to a hundred rows, one from each equal part of a range. Their places in the parts differ, since even steps
    /// through a panel could meet the same time in every series.
    /// </summary>
    public static int[] Sample(int first, int end)
    {
        const double GoldenRatio = 1.618033988749895;
        int[] sample = new int[Math.Clamp(end - first, 0, SampleSize)];
        int Start(int part) => first + (int)((long)part * (end - first) / sample.Length);
        for (int i = 0; i < sample.Length; i++)
        {
            sample[i] = Start(i) + (int)(i * GoldenRatio % 1 * (Start(i + 1) - Start(i)));
        }

        return sample;
    }

    /// <summary>The same columns with only some of the rows.</summary>
    public InputTable Where(Func<int, bool> keeps) =>
        new(Grid, [.. rows.Where((_, row) => keeps(row))], headings, context);

    /// <summary>The same rows and columns, with the cells that <paramref name="add"/> puts in a new grid.</summary>
    public InputTable Rewrite(Range columns, Action<Grid, int, int> add)
    {
        Grid rewritten = Grid.CreateEmpty();
        (int first, int count) = columns.GetOffsetAndLength(ColumnCount);
        for (int row = 0; row < RowCount; row++)
        {
            for (int column = first; column < first + count; column++)
            {
                add(rewritten, row, column);
            }

            rewritten.EndRow(Line(row));
        }

        return new InputTable(rewritten, [.. Enumerable.Range(0, rewritten.RowCount)], headings[columns], context);
    }

    /// <summary>What the file calls a column, which may be empty or repeated.</summary>
    public string Heading(int column) => headings[column];

    public bool IsNamed(int column) => headings[column].Length > 0;

    public string Text(int row, int column) => Grid.Text(rows[row], column);

    public int Line(int row) => Grid.Line(rows[row]);

    /// <summary>The column of that exact name, else the first that differs only in case, else -1.</summary>
    public int Find(string name) => columnsByName.TryGetValue(name, out int column)
        ? column
        : Array.FindIndex(Names, other => other.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase));

    /// <summary>The column that an option names.</summary>
    public int Require(string name, string option) => Find(name) is >= 0 and int column
        ? Readable(column)
        : throw new DataOptionException(option, Spelling.Unknown("column", name, Names));

    /// <summary>The column, unless the file has it in a form that cannot be read.</summary>
    public int Readable(int column) => Grid.UnreadableColumns.TryGetValue(Names[column], out string? cause)
        ? throw context.Error($"column {Phrase.Quote(Names[column])} cannot be read: {cause}")
        : column;

    /// <summary>An error that quotes a cell and goes on with <paramref name="predicate"/>.</summary>
    public InputException Error(int row, int column, string predicate)
    {
        string cell = this[row, column].IsEmpty ? "an empty cell" : Phrase.Quote(Text(row, column));
        return context.Error($"{cell} in column {Phrase.Quote(Names[column])} {predicate}", Line(row));
    }

    // The command line splits a list at its commas, which one column's name may have.
    private int[] RequireSeries(IReadOnlyList<string> names) =>
        names.Count > 1 && Math.Max(Find(string.Join(",", names)), Find(string.Join(", ", names))) is >= 0 and int one
            ? [one]
            : [.. names.Select(name => Require(name, nameof(DataOptions.Series))).Distinct()];

    // An unnamed third column is column3. A second 'anom' is anom_2.
    private static string[] DistinctNames(string[] headings)
    {
        HashSet<string> taken = [.. headings];
        Dictionary<string, int> uses = [];
        string[] names = new string[headings.Length];
        for (int column = 0; column < names.Length; column++)
        {
            string stem = headings[column].Length > 0 ? headings[column] : Phrase.Of($"column{column + 1}");
            bool keeps = uses.TryAdd(stem, 1) && (headings[column].Length > 0 || taken.Add(stem));
            names[column] = stem;
            while (!keeps)
            {
                names[column] = Phrase.Of($"{stem}_{++uses[stem]}");
                keeps = taken.Add(names[column]);
            }
        }

        return names;
    }
}
