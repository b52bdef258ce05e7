namespace ModelHost.Data;

/// <summary>Reads delimited or aligned text, finding its delimiter by trying each on the first rows.</summary>
internal static class TextFile
{
    private const int PreviewRows = 200;
    private const int PreviewColumns = 60;

    // In order of preference: a rare mark that splits the rows well is not there by chance.
    private static readonly string[] Names = ["tab", "semicolon", "pipe", "comma", "space", "none"];

    private static ReadOnlySpan<byte> Delimiters => "\t;|, \0"u8;

    public static Grid Read(byte[] text, ReadContext context)
    {
        if (text.AsSpan().TrimStart(" \t\r\n"u8) is [(byte)'<', (byte)'!' or (byte)'?' or (byte)'h', ..])
        {
            throw context.Error("this is XML or a web page, not a table. Save the data as CSV.");
        }

        int skip = context.Options.Skip ?? 0;
        byte delimiter = context.Options.Delimiter is { } name ? Named(name) : Guess(text, skip, context);
        return new TextSplitter(text, delimiter, context).Split(skip);
    }

    private static byte Named(string name) => name.ToLowerInvariant() switch
    {
        "\\t" => (byte)'\t',
        "whitespace" => TextSplitter.Spaces,
        [< '\x7F' and not ('"' or '\r' or '\n')] => (byte)name[0],
        string word when Array.IndexOf(Names, word) is >= 0 and int known => Delimiters[known],
        _ => throw new DataOptionException(nameof(DataOptions.Delimiter), Spelling.Unknown("delimiter", name, Names)),
    };

    private static byte Guess(byte[] text, int skip, ReadContext context)
    {
        var previews = new Grid?[Names.Length];
        int[] scores = new int[Names.Length];
        int best = 0;
        for (int i = 0; i < Names.Length; i++)
        {
            if (Delimiters[i] == TextSplitter.None || text.Contains(Delimiters[i]))
            {
                Grid preview = new TextSplitter(text, Delimiters[i], context).Preview(skip, PreviewRows);
                previews[i] = preview;
                scores[i] = Score(preview, Delimiters[i], context.Cells);
                best = Math.Max(best, scores[i]);
            }
        }

        int chosen = best == 0 ? Names.Length - 1 : Array.FindIndex(scores, score => score > 0.6 * best);
        if (Delimiters[chosen] == ',' && scores[^1] >= scores[chosen] && HasDecimalCommas(previews[chosen]!, context))
        {
            chosen = Names.Length - 1;
        }

        string what = Delimiters[chosen] == TextSplitter.None
            ? "there is one column"
            : $"cells are separated by {Names[chosen]}s";
        context.Remarks.Guess(what, $"delimiter: {Names[chosen]}");
        return Delimiters[chosen];
    }

    // Two points for each row that splits into values, and one if a cell is left with values run together.
    private static int Score(Grid grid, byte delimiter, CellClassifier cells)
    {
        int score = 0;
        for (int row = 0; row < grid.RowCount; row++)
        {
            int width = Math.Min(grid.Width(row), PreviewColumns);
            int values = 0;
            bool runTogether = false;
            for (int column = 0; column < width; column++)
            {
                CellKind kind = cells.Classify(grid[row, column]);
                values += kind is CellKind.Number or CellKind.Time ? 1 : 0;
                runTogether |= IsRunTogether(grid[row, column], kind, cells);
            }

            // Prose splits at spaces too, but into few values.
            bool splits = delimiter == TextSplitter.None || width > 1;
            bool prose = delimiter == TextSplitter.Spaces && 3 * values < width;
            score += values == 0 || !splits || prose ? 0 : runTogether ? 1 : 2;
        }

        return score;
    }

    // Whether another delimiter would split the cell into values. A date may rightly be followed by a time of day.
    private static bool IsRunTogether(ReadOnlySpan<byte> cell, CellKind kind, CellClassifier cells)
    {
        if (kind is CellKind.Number or CellKind.Missing || (kind == CellKind.Time && cell.Contains((byte)':')))
        {
            return false;
        }

        int pieces = 0;
        foreach (Range piece in cell.SplitAny(Delimiters))
        {
            if (cells.Classify(cell[piece]) == CellKind.Text)
            {
                return false;
            }

            pieces++;
        }

        return pieces > 1;
    }

    // Lines such as 12,5 are one column if the line above has one name, and the parts before the comma are not times.
    private static bool HasDecimalCommas(Grid grid, ReadContext context)
    {
        bool oneName = false;
        bool rising = true;
        double previous = double.NegativeInfinity;
        for (int row = 0; row < grid.RowCount; row++)
        {
            if (NumberText.TryParse(grid[row, 0], DecimalMark.Point, out double whole))
            {
                rising &= whole > previous;
                previous = whole;
            }
            else if (double.IsInfinity(previous))
            {
                oneName = grid.Width(row) == 1;
            }
        }

        return context.Mark == DecimalMark.Comma || (oneName && !rising);
    }
}
