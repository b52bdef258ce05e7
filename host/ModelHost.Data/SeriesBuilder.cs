namespace ModelHost.Data;

/// <summary>Builds the evenly spaced series of some columns of a table.</summary>
internal sealed class SeriesBuilder
{
    private readonly InputTable table;
    private readonly NumberColumns numbers;
    private readonly ChosenColumns chosen;
    private readonly ReadContext context;
    private readonly double[][] values;
    private readonly double[][] measuredTargets;
    private readonly Dictionary<string, IReadOnlyList<string>> categories = [];
    private readonly SeriesTally tally = new();

    /// <summary>Reads the columns.</summary>
    /// <param name="table">The table.</param>
    /// <param name="numbers">The reader of its columns.</param>
    /// <param name="chosen">The columns that are wanted.</param>
    /// <param name="context">The options, and what has been remarked so far.</param>
    public SeriesBuilder(InputTable table, NumberColumns numbers, ChosenColumns chosen, ReadContext context)
    {
        (this.table, this.numbers, this.chosen, this.context) = (table, numbers, chosen, context);
        values = [.. chosen.Columns.Select((_, selected) => Read(selected))];

        // A record's number does not make its row an observation.
        double[][] measured =
            [.. values.Take(chosen.Targets).Where((_, i) => !ColumnProbe.IsBookkeeping(table, chosen.Columns[i]))];
        measuredTargets = measured.Length > 0 ? measured : values[..chosen.Targets];
    }

    public List<TimeSeries> Build(List<SeriesRows> all, Timeline timeline)
    {
        List<TimeSeries> built = [];
        bool anyRows = false;
        foreach (SeriesRows series in all)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            PlacedRows? placed = timeline.Place(
                series,
                withLater: chosen.Columns.Length > chosen.Targets,
                HasTarget,
                hasValue: row => HasTarget(row) || HasKnownInput(row));
            anyRows |= placed is not null;
            if (placed is not null && Build(series.Name, placed) is { } one)
            {
                built.Add(one);
            }
            else
            {
                tally.Empty.Add(series.Name);
            }
        }

        if (built.Count == 0)
        {
            string targets = Phrase.List(chosen.Names[..chosen.Targets]);
            throw anyRows
                ? context.Error($"no row has a value for {targets}.{context.Remarks.RowsLeftOut}")
                : timeline.NoRows(all[0]);
        }

        tally.Report(built, context);
        return built;
    }

    private double[] Read(int selected)
    {
        (string name, int column) = (chosen.Names[selected], chosen.Columns[selected]);
        var text = new CategoryColumns(table, context);
        if (chosen.Categorical?.Contains(name) != true)
        {
            double[] read = numbers.Read(column);
            bool mayBeText = chosen.Categorical is null && selected >= chosen.Targets;
            if (!mayBeText || !read.Contains(NumberColumns.Stray) || !text.Holds(column))
            {
                return read;
            }
        }

        (double[] codes, categories[name]) = text.Read(column);
        return codes;
    }

    private TimeSeries? Build(string name, PlacedRows placed)
    {
        int first = 0;
        while (first < placed.Within && !IsObserved(placed.Rows[first]))
        {
            first++;
        }

        if (first == placed.Within)
        {
            return null;
        }

        int last = placed.Within - 1;
        while (!IsObserved(placed.Rows[last]))
        {
            last--;
        }

        int end = placed.Rows.Length - 1;
        while (end > last && !HasKnownInput(placed.Rows[end]))
        {
            end--;
        }

        TimeSeries series = Assemble(name, placed, first, last, end);
        tally.Add(series, placed, trimmed: first + Math.Max(0, placed.Within - 1 - end));
        return tally.Rows <= DataLimits.Rows
            ? series
            : throw DataLimits.Exceeded(context.At(), DataLimits.Rows, "rows, counting skipped times");
    }

    // Rows first to last have targets, and the rest up to end only known inputs.
    private TimeSeries Assemble(string name, PlacedRows placed, int first, int last, int end)
    {
        long[] times = placed.Grid.Times;
        int length = (int)(times[end] - times[first] + 1);
        var columns = new ReadOnlyMemory<double>[values.Length];
        HashSet<int> interpolated = [];
        for (int i = 0; i < columns.Length; i++)
        {
            bool isTarget = i < chosen.Targets;
            double[] column = Spread(i, placed, first, isTarget ? last : end, length);
            if (context.Options.Interpolate && !categories.ContainsKey(chosen.Names[i]))
            {
                LinearFill.Fill(column, isTarget ? interpolated : []);
            }

            columns[i] = column;
        }

        SeriesCalendar axis = placed.Grid.Axis;
        return new TimeSeries
        {
            Name = name,
            Data = new Frame(chosen.Names, chosen.Targets, columns)
            {
                Start = times[first],
                TimeLabel = axis.Label,
            },
            Observed = (int)(times[last] - times[first] + 1),
            Time = axis,
            PlaceOf = Places(context.At(), Lines(placed, first, end, length)),
            Interpolated = interpolated,
            Categories = categories,
        };
    }

    private double[] Spread(int selected, PlacedRows placed, int first, int last, int length)
    {
        (int[] rows, long[] times, double[] source) = (placed.Rows, placed.Grid.Times, values[selected]);
        double[] column = GC.AllocateUninitializedArray<double>(length);
        Array.Fill(column, double.NaN);
        for (int i = first; i <= last; i++)
        {
            double value = source[rows[i]];
            column[times[i] - times[first]] = value != NumberColumns.Stray
                ? value
                : throw numbers.StrayError(rows[i], chosen.Columns[selected]);
        }

        return column;
    }

    private int[] Lines(PlacedRows placed, int first, int last, int length)
    {
        int[] lines = new int[length];
        for (int i = first; i <= last; i++)
        {
            lines[placed.Grid.Times[i] - placed.Grid.Times[first]] = table.Line(placed.Rows[i]);
        }

        return lines;
    }

    // Static, so that a series does not keep the text of the whole file alive.
    private static Func<int, Place> Places(Place file, int[] lines) =>
        row => file with { Line = row >= 0 && row < lines.Length ? lines[row] : 0 };

    private bool IsObserved(int row)
    {
        int present = Present(row, 0, chosen.Targets);
        return chosen.Ragged ? present > 0 : present == chosen.Targets;
    }

    private bool HasTarget(int row)
    {
        int target = 0;
        while (target < measuredTargets.Length && double.IsNaN(measuredTargets[target][row]))
        {
            target++;
        }

        return target < measuredTargets.Length;
    }

    private bool HasKnownInput(int row) => Present(row, chosen.Targets, values.Length) > 0;

    private int Present(int row, int first, int end)
    {
        int count = 0;
        for (int i = first; i < end; i++)
        {
            count += double.IsNaN(values[i][row]) ? 0 : 1;
        }

        return count;
    }
}

/// <summary>The columns that a series is made of.</summary>
/// <param name="Names">What the caller calls them: the targets, then the known inputs.</param>
/// <param name="Columns">Where they are in the table.</param>
/// <param name="Targets">How many are targets.</param>
/// <param name="Ragged">Whether a row at either end is kept when it has only some of the targets.</param>
internal sealed record ChosenColumns(string[] Names, int[] Columns, int Targets, bool Ragged)
{
    /// <summary>The columns that hold categories, if an earlier file has settled that. Else any input may.</summary>
    public IReadOnlyCollection<string>? Categorical { get; init; }
}
