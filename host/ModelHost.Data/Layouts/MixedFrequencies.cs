namespace ModelHost.Data;

/// <summary>Yearly, quarterly and monthly rows in one table. By default the finest are read.</summary>
internal sealed class MixedFrequencies : ILayout
{
    // Fewer of the finest than this are slips, which must be reported.
    private const int FewestRows = 3;
    private const int EndRows = 60;

    public TableDraft? Undo(TableDraft draft, ReadContext context)
    {
        InputTable table = draft.Table;
        int[] sample =
        [
            .. Enumerable.Range(0, Math.Min(table.RowCount, EndRows))
                .SelectMany(i => new[] { i, table.RowCount - 1 - i })
                .Union(InputTable.Sample(0, table.RowCount)),
        ];
        for (int column = 0; column < table.ColumnCount && context.Options.Time is not ["none"]; column++)
        {
            if (ReaderOf(table, column, context) is { } frequency && AreMixed([.. sample.Select(frequency)]))
            {
                HashSet<int> kept = [.. Choose(table.RowCount, frequency, "row", context)];
                return new TableDraft(table.Where(kept.Contains));
            }
        }

        if (context.Frequency is not null)
        {
            context.Remarks.Warn("the rows do not mix frequencies, so `frequency` has no effect. It never aggregates.");
        }

        return null;
    }

    /// <summary>Which of some rows or columns have the frequency that is set, or else the finest.</summary>
    public static int[] Choose(int count, Func<int, Frequency> frequencyOf, string noun, ReadContext context)
    {
        Frequency[] frequencies = [.. Enumerable.Range(0, count).Select(frequencyOf)];
        Frequency[] found = [.. frequencies.Distinct().Where(one => one != Frequency.Unknown).Order()];
        Frequency? given = context.Frequency;
        if (given is { } asked && !found.Contains(asked))
        {
            throw new DataOptionException(
                nameof(DataOptions.Frequency),
                $"no {noun} is {asked.Name()}. They are {Phrase.List(Array.ConvertAll(found, Frequencies.Name))}.");
        }

        Frequency chosen = given ?? found.LastOrDefault();
        int[] kept =
            [.. Enumerable.Range(0, count).Where(i => frequencies[i] == chosen || frequencies[i] == Frequency.Unknown)];
        if (given is null && kept.Length < count)
        {
            string advice = $" For coarser {noun}s, set `frequency: {found[^2].Name()}`.";
            context.Remarks.RowsLeftOut = advice;
            context.Remarks.Warn(
                $"the {noun}s have different frequencies. The {chosen.Name()} ones were read, leaving out "
                + $"{Phrase.Count(count - kept.Length, noun)}.{advice}");
        }

        return kept;
    }

    private static Func<int, Frequency>? ReaderOf(InputTable table, int column, ReadContext context)
    {
        TimePart name = TimeNames.PartOf(table.Names[column]);
        bool asked = context.Options.Time.Any(time => table.Find(time) == column);
        if (table.SeriesColumns.Contains(column) || (context.Options.Time.Count > 0 && !asked))
        {
            return null;
        }

        bool besideYears = column > 0 && table.Kinds[column - 1] == CellKind.Number
            && ColumnProbe.HoldsYears(table, column - 1) && ColumnProbe.Repeats(table, column - 1);
        bool dates = asked || column == 0 || name is TimePart.Date or TimePart.Time;
        return table.Kinds[column] switch
        {
            CellKind.Text when besideYears => row => Frequencies.OfPeriod(table.Text(row, column)),
            CellKind.Time when dates || Array.IndexOf(table.Kinds, CellKind.Time) == column =>
                row => Frequencies.Of(table[row, column]),
            CellKind.Number when dates && name != TimePart.Week => row => Frequencies.Of(table[row, column]),
            _ => null,
        };
    }

    // Among days, a lone year or month is a date cut short.
    private static bool AreMixed(Frequency[] frequencies)
    {
        Frequency finest = frequencies.Max();
        int fine = frequencies.Count(frequency => frequency == finest);
        int unknown = frequencies.Count(frequency => frequency == Frequency.Unknown);
        int coarse = frequencies.Length - fine - unknown;
        return fine >= FewestRows && coarse >= (finest == Frequency.Dated ? 2 : 1) && 20 * unknown < frequencies.Length;
    }
}
