namespace ModelHost.Data;

/// <summary>Quick looks at the first rows of a column, to tell whether it could hold times.</summary>
internal static class ColumnProbe
{
    private const int Rows = 200;

    public static bool HoldsYears(InputTable table, int column)
    {
        List<double> numbers = Numbers(table, column);
        return numbers.Count > 0
            && numbers.TrueForAll(number => NumericTimes.IsYear(number) && double.IsInteger(number))
            && (TimeNames.PartOf(table.Names[column]) == TimePart.Year || Advances(table, column)
                || numbers.Count == 1);
    }

    /// <summary>Whether the numbers are years, or dates run together such as 199001, in order.</summary>
    public static bool HoldsDates(InputTable table, int column) =>
        HoldsYears(table, column) || AreDigitDatesInOrder(table, column);

    /// <summary>Whether there are so many dates such as 199001, in order, that they cannot be measurements.</summary>
    public static bool HoldsDigitDates(InputTable table, int column) =>
        table.RowCount >= 12 && AreDigitDatesInOrder(table, column) && Numbers(table, column).Count >= 12
        && Numbers(table, column).TrueForAll(DigitDates.IsDate);

    /// <summary>Whether nearly all of the numbers are whole years, or dates run together, in any order.</summary>
    public static bool LooksLikeDates(InputTable table, int column)
    {
        List<double> numbers = Numbers(table, column);
        bool Most(Func<double, bool> test) => numbers.Count(test) >= 0.9 * numbers.Count;

        // Identifiers such as 102001 could be months too, but of the Middle Ages.
        static bool IsDate(double number) =>
            DigitDates.IsDate(number) && DigitDates.Parse(number, DateFormat.YearFirst) >= Instants.OfDate(1500, 1, 1);
        return numbers.Count > 1 && (Most(IsDate) || numbers.TrueForAll(DigitDates.IsWeek)
            || numbers.TrueForAll(DigitDates.IsQuarter)
            || numbers.TrueForAll(number => double.IsInteger(number) && number is >= 1500 and <= 2200));
    }

    /// <summary>Whether the numbers advance as decimal years or seconds since 1970 do, unlike row numbers.</summary>
    public static bool HoldsFineTimes(InputTable table, int column) => Advances(table, column)
        && Numbers(table, column) is var numbers && (numbers.TrueForAll(NumericTimes.IsYear) || numbers.Min() >= 1e8);

    /// <summary>Whether the cells are like 1990-W05, or like 1990-05 under a name such as 'year_week'.</summary>
    public static bool HoldsWrittenWeeks(InputTable table, int column)
    {
        var fields = new DateFields(table[0, column]);
        return fields.Scan() && fields is { Count: 2, NamedMonth: 0 } && (fields.Letter == 'W'
            || (fields is { Letter: '\0', First.Digits: 4 } && TimeNames.PartOf(table.Names[column]) == TimePart.Week));
    }

    public static bool Varies(InputTable table, int column) =>
        !table[table.RowCount - 1, column].SequenceEqual(table[0, column])
        || InputTable.Sample(0, table.RowCount).Any(row => !table[row, column].SequenceEqual(table[0, column]));

    /// <summary>Whether a cell comes twice, so that a finer time is needed.</summary>
    public static bool Repeats(InputTable table, int column)
    {
        HashSet<string> seen = [];
        int row = 0;
        while (row < Math.Min(table.RowCount, Rows) && seen.Add(table.Text(row, column)))
        {
            row++;
        }

        return row < Math.Min(table.RowCount, Rows);
    }

    public static bool HoldsIntegers(InputTable table, int column) =>
        Numbers(table, column).TrueForAll(double.IsInteger);

    /// <summary>The last number, if the column has every whole number from 0 or 1 up to it and no other.</summary>
    public static int? LastOfRun(InputTable table, int column)
    {
        double[] numbers = [.. Numbers(table, column, table.RowCount).Distinct().Order()];
        return numbers is [0 or 1, .., double last] && Steps([.. numbers]) is [1] or [1, .., 1] ? (int)last : null;
    }

    /// <summary>Whether the numbers are 1, 2, 3 and so on, or the same from 0.</summary>
    public static bool CountsRows(InputTable table, int column) =>
        Numbers(table, column) is [0 or 1, _, _, ..] numbers && Steps(numbers) is [1, .., 1] && !Repeats(table, column);

    /// <summary>Whether every row has the same number, as a station's is, or one that counts the rows.</summary>
    public static bool IsBookkeeping(InputTable table, int column)
    {
        double Number(int row) => NumberText.TryParse(table[row, column], out double number) ? number : double.NaN;
        double first = Number(0), step = Number(table.RowCount - 1) - Number(Math.Max(0, table.RowCount - 2));
        return step is -1 or 0 or 1
            && Enumerable.Range(0, table.RowCount).All(row => Number(row) == first + (row * step));
    }

    /// <summary>Whether the numbers mostly change by one and the same step, as a clock does and data do not.</summary>
    public static bool Advances(InputTable table, int column) => Advances(Numbers(table, column));

    /// <summary>Whether the numbers would advance if they were put in order, and none comes twice.</summary>
    public static bool IsShuffledCount(InputTable table, int column)
    {
        List<double> numbers = Numbers(table, column, table.RowCount);
        numbers.Sort();
        return numbers.TrueForAll(double.IsInteger) && numbers.Distinct().Count() == table.RowCount
            && Advances(numbers);
    }

    /// <summary>Whether the numbers only rise, or only fall.</summary>
    public static bool IsMonotone(InputTable table, int column)
    {
        List<double> steps = Steps(Numbers(table, column));
        return steps.Count > 0 && (steps[0] > 0 || steps[^1] < 0);
    }

    /// <summary>The decimal mark of a column of times.</summary>
    public static DecimalMark MarkOf(InputTable table, int column)
    {
        for (int row = 0; row < Math.Min(table.RowCount, Rows); row++)
        {
            // A spreadsheet may have formatted a year or a count as 1,990.
            ReadOnlySpan<byte> cell = table[row, column];
            if (cell.Contains((byte)',') && !NumberText.TryParse(cell, DecimalMark.Point, out _))
            {
                return DecimalMark.Comma;
            }
        }

        return DecimalMark.Point;
    }

    private static bool AreDigitDatesInOrder(InputTable table, int column) => LooksLikeDates(table, column)
        && Numbers(table, column)[0] > 10_000 && (Advances(table, column) || IsMonotone(table, column));

    private static bool Advances(List<double> numbers)
    {
        List<double> steps = Steps(numbers);
        if (steps.Count == 0)
        {
            return false;
        }

        // The margin allows for months of unequal length, and for rounding.
        double typical = steps[steps.Count / 2];
        int regular = 0;
        foreach (double step in steps)
        {
            regular += Math.Abs(step - typical) <= 0.15 * Math.Abs(typical) ? 1 : 0;
        }

        return typical != 0 && regular >= 0.65 * steps.Count;
    }

    // The changes from each number to the next, in order of size.
    private static List<double> Steps(List<double> numbers)
    {
        List<double> steps = [];
        for (int i = 1; i < numbers.Count; i++)
        {
            steps.Add(numbers[i] - numbers[i - 1]);
        }

        steps.Sort();
        return steps;
    }

    // A run of equal cells counts once, since thousands of series may share each time.
    private static List<double> Numbers(InputTable table, int column, int most = Rows)
    {
        List<double> numbers = [];
        DecimalMark mark = MarkOf(table, column);
        for (int row = 0; row < table.RowCount && numbers.Count < most; row++)
        {
            if ((row == 0 || !table[row, column].SequenceEqual(table[row - 1, column]))
                && NumberText.TryParse(table[row, column], mark, out double number))
            {
                numbers.Add(number);
            }
        }

        return numbers;
    }
}
