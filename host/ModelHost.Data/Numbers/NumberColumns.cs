using System.Text;

namespace ModelHost.Data;

/// <summary>Turns the value columns of a table into numbers.</summary>
internal sealed class NumberColumns(InputTable table, IReadOnlyList<int> numeric, ReadContext context)
{
    /// <summary>Stands for a cell that is neither a number nor missing. It is an error only if it is used.</summary>
    public const double Stray = double.PositiveInfinity;

    private const int MostMarkers = 6;

    private Evidence? wholeTable;
    private bool metMultiple;

    // Numbers that the file stores as such always reach the grid with a point, whatever its text cells have.
    private bool IsTyped => table.Grid.Kind is GridKind.Sheet or GridKind.Records;

    /// <summary>The value in each row: finite, NaN if missing, or <see cref="Stray"/>.</summary>
    public double[] Read(int column)
    {
        double[] values = Parse(column, context.Mark ?? GuessMark(column));
        Sentinels.Remove(values, table.Names[column], context);
        return values;
    }

    public InputException StrayError(int row, int column) =>
        table.Error(row, column, $"is not a finite number. {WayOut(row, column)}");

    private string WayOut(int row, int column)
    {
        if (NumberText.TryParse(ValueFlags.Strip(table[row, column]), out _))
        {
            return "Its decimal mark differs from the column's. Correct it, or set `decimal`.";
        }

        ILookup<CellKind, string> cells = Enumerable.Range(0, table.RowCount)
            .Select(other => table.Text(other, column))
            .Distinct()
            .ToLookup(cell => context.Cells.Classify(Encoding.UTF8.GetBytes(cell)));
        string[] words = [.. cells[CellKind.Text].Concat(cells[CellKind.Time])];

        if (new CategoryColumns(table, context).Holds(column))
        {
            return $"The column holds categories ({Phrase.List(words)}), which only a `known` input may.";
        }

        // Setting the key ends the guessing of sentinels, so the advice must keep those that were found.
        string[] markers =
            [.. context.Options.Missing, .. words, .. context.GuessedSentinels.Select(mark => Phrase.Of($"{mark}"))];

        // A cell with digits in it is a number spelled oddly, which `missing` would erase.
        return words.Length > MostMarkers || Array.Exists(words, word => word.Any(char.IsAsciiDigit))
            ? words.Length == 1 ? "Correct it." : $"Correct it and the like: {Phrase.List(words)}."
            : $"Correct it or, if it marks a missing value, set `{Phrase.Setting("missing", markers)}`.";
    }

    private double[] Parse(int column, DecimalMark mark)
    {
        double[] values = GC.AllocateUninitializedArray<double>(table.RowCount);
        for (int row = 0; row < values.Length; row++)
        {
            ReadOnlySpan<byte> cell = table[row, column];
            values[row] = NumberText.TryParse(cell, mark, out double value) ? value : ValueOfWord(row, column, mark);
            context.Cancellation.ThrowIfCancellationRequested();
        }

        return values;
    }

    private double ValueOfWord(int row, int column, DecimalMark mark)
    {
        ReadOnlySpan<byte> cell = table[row, column];
        if (context.Cells.IsMissing(cell))
        {
            return double.NaN;
        }

        if (table.Kinds[column] == CellKind.Number && Multiples.TryParse(cell, mark, out double multiple))
        {
            WarnOfMultiple(row, column, multiple);
            return multiple;
        }

        bool flagged = NumberText.TryParse(ValueFlags.Strip(cell), mark, out double value);
        if (flagged || ValueFlags.IsWithheld(cell))
        {
            context.Remarks.WarnOfFlag(table.Text(row, column), table.Line(row));
            return flagged ? value : double.NaN;
        }

        return Ascii.EqualsIgnoreCase(cell, "true"u8) ? 1 : Ascii.EqualsIgnoreCase(cell, "false"u8) ? 0 : Stray;
    }

    private void WarnOfMultiple(int row, int column, double value)
    {
        if (!metMultiple)
        {
            metMultiple = true;
            context.Remarks.Warn(
                "K, M and B were read as thousands, millions and billions: "
                + Phrase.Of($"{Phrase.Quote(table.Text(row, column))} on line {table.Line(row)} is {value}."));
        }
    }

    // The column decides if it can, then the rest of the table, and only then custom.
    private DecimalMark GuessMark(int column)
    {
        Evidence own = Weigh(column);
        DecimalMark? mark = own.Verdict;
        if (mark is null && own.Ambiguous >= 0)
        {
            wholeTable ??= numeric.Select(Weigh).Aggregate(own, Evidence.Sum);
            mark = (IsTyped ? null : wholeTable.Verdict) ?? ByCustom(own.Ambiguous, column);
        }

        if (mark is not null)
        {
            string name = mark == DecimalMark.Point ? "point" : "comma";
            context.Remarks.Guess($"numbers have a decimal {name}", $"decimal: {name}");
        }

        return mark ?? DecimalMark.Point;
    }

    // Every cell with a mark reads both ways, like the one in this row.
    private DecimalMark ByCustom(int row, int column)
    {
        bool comma = table[row, column].Contains((byte)',');
        byte delimiter = table.Grid.Delimiter;
        if (!comma && (delimiter == ',' || IsTyped))
        {
            return DecimalMark.Point;
        }

        bool thousands = delimiter == ',' || MixesHundredsAndGroups(column);
        if (comma && !thousands)
        {
            throw table.Error(
                row, column, "may have a decimal comma or a thousands separator. Set `decimal` to comma or point.");
        }

        DecimalMark mark = thousands && !comma ? DecimalMark.Comma : DecimalMark.Point;
        if (thousands || delimiter == ';')
        {
            context.Remarks.Warn(
                $"{Phrase.Quote(table.Text(row, column))} in column {Phrase.Quote(table.Names[column])} was read with "
                + $"{(thousands ? "a thousands separator" : "a decimal point")}. "
                + $"If that is wrong, set `decimal: {(mark == DecimalMark.Point ? "comma" : "point")}`.");
        }

        return mark;
    }

    // As in 585, 871, 1.475, 2.821, 3.928. A writer of decimals that dropped .000 would drop other zeros too.
    private bool MixesHundredsAndGroups(int column)
    {
        int hundreds = 0;
        int grouped = 0;
        for (int row = 0; row < table.RowCount; row++)
        {
            ReadOnlySpan<byte> digits = ValueFlags.Strip(table[row, column]).TrimStart((byte)'-');
            hundreds += digits.Length == 3 && !digits.ContainsAnyExceptInRange((byte)'0', (byte)'9') ? 1 : 0;
            grouped += digits.Length > 4 && digits.ContainsAny((byte)'.', (byte)',') ? 1 : 0;
        }

        return hundreds > 0 && grouped > 2;
    }

    // Counts the cells that can be read with only one of the marks, until there are enough to tell.
    private Evidence Weigh(int column)
    {
        const int enough = 25;
        int points = 0;
        int commas = 0;
        int ambiguous = -1;
        for (int row = 0; row < table.RowCount && points + commas < enough; row++)
        {
            if (table[row, column].ContainsAny((byte)'.', (byte)','))
            {
                ReadOnlySpan<byte> cell = Multiples.Strip(ValueFlags.Strip(table[row, column]));
                bool point = NumberText.TryParse(cell, DecimalMark.Point, out _);
                bool comma = NumberText.TryParse(cell, DecimalMark.Comma, out _);
                points += point && !comma ? 1 : 0;
                commas += comma && !point ? 1 : 0;
                ambiguous = point && comma && ambiguous < 0 ? row : ambiguous;
            }
        }

        return new Evidence(points, commas, ambiguous);
    }

    /// <summary>The cells that need each mark, and the first row that reads both ways (1,234), or -1.</summary>
    private sealed record Evidence(int Points, int Commas, int Ambiguous)
    {
        public DecimalMark? Verdict => Commas > Points ? DecimalMark.Comma : Points > 0 ? DecimalMark.Point : null;

        public static Evidence Sum(Evidence a, Evidence b) => new(a.Points + b.Points, a.Commas + b.Commas, -1);
    }
}
