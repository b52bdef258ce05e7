using ModelHost.Data;

namespace ModelHost.Saving;

/// <summary>Finds a fitted model's series in newer data, or its future inputs in a scenario.</summary>
internal sealed class NewerData(TimeSeries old, DataOptions reading)
{
    private string[] Targets => [.. old.Data.Names.Take(old.Data.TargetCount)];

    private string[] Inputs => [.. old.Data.Names.Skip(old.Data.TargetCount)];

    private long FirstFuture => old.Data.Start + old.Observed;

    public TimeSeries Read(string path, CancellationToken cancellation)
    {
        var place = new Place(path);
        try
        {
            // The study's `to` marked where its data ended. Newer data are meant to go on from there.
            DataFile file = DataReader.Read(path, reading with { To = null }, cancellation, old);
            bool isScenario = Inputs.Length > 0 && !Targets.Any(file.HasValues);
            IEnumerable<string> needed = isScenario ? Inputs : old.Data.Names;
            if (needed.FirstOrDefault(name => file.FindColumn(name) is null) is { } missing)
            {
                throw new InputException(
                    place, $"the model needs a column '{missing}', and these are {string.Join(", ", file.Columns)}");
            }

            string[] categorical = [.. old.Categories.Keys];
            return isScenario ? WithFuture(file, categorical, place) : Newer(file, categorical, place);
        }
        catch (DataOptionException fault)
        {
            throw new InputException(place, $"it cannot be read as the model's data were: {fault.Message}");
        }
    }

    private TimeSeries Newer(DataFile file, string[] categorical, Place place)
    {
        TimeSeries newer = Own(file.Select(Targets, Inputs, categorical), place);
        // Newer data may bring a stray day, which the model's calendar lacks.
        SeriesCalendar expected = old.Time.Pattern is { } days && newer.Time.StrayDays is { } strays
            ? SeriesCalendar.Of(days with { Strays = [.. strays.Union(days.Strays ?? []).Order()] })
            : old.Time;
        RequireSameSteps(newer, newer.Data.Start, expected, place);
        newer = newer with { Name = old.Name, Categories = AllCategories(newer) };

        // A file of only the latest rows carries on from the rows that the model has kept.
        long lead = newer.Data.Start - old.Data.Start;
        return lead <= 0 || lead > old.Observed ? newer : newer with
        {
            Data = FrameOf(newer.Time, column => [.. old.Data[column].Span[..(int)lead], .. newer.Data[column].Span]),
            Observed = newer.Observed + (int)lead,
        };
    }

    // From the scenario's first future row on, the model forgets the inputs that it was saved with. Its past stays.
    private TimeSeries WithFuture(DataFile file, string[] categorical, Place place)
    {
        TimeSeries scenario = Own(file.Tabulate(Inputs, categorical), place);
        long start = file.HasTimes ? StartOf(scenario, place) : FirstFuture + scenario.Data.Start;
        long end = start + scenario.Data.Length;
        if (end <= FirstFuture || start > old.Data.Start + old.Data.Length)
        {
            throw new InputException(
                place,
                $"its inputs run from {old.Time.Label(start)} to {old.Time.Label(end - 1)}, and the forecast starts at "
                + $"{old.Time.Label(FirstFuture)}. Give inputs from then on, or add the targets to move the start");
        }

        long first = Math.Max(start, FirstFuture);
        (int kept, int skipped) = ((int)(first - old.Data.Start), (int)(first - start));
        double[] unknown = [.. Enumerable.Repeat(double.NaN, (int)(end - first))];
        ReadOnlySpan<double> Future(int input) => input < 0 ? unknown : scenario.Data[input].Span[skipped..];
        return old with
        {
            Data = FrameOf(old.Time, column => [.. old.Data[column].Span[..kept], .. Future(column - Targets.Length)]),
            Categories = AllCategories(scenario),
        };
    }

    private long StartOf(TimeSeries scenario, Place place)
    {
        // One row shows no spacing.
        if (scenario.Data.Length == 1 && old.Time.TryLocate(scenario.Time.Label(scenario.Data.Start), out long time))
        {
            return time;
        }

        RequireSameSteps(scenario, scenario.Data.Start, old.Time, place);
        RequireSameSteps(scenario, scenario.Data.Start + Math.Max(0, scenario.Data.Length - 2), old.Time, place);
        return scenario.Data.Start;
    }

    private TimeSeries Own(IReadOnlyList<TimeSeries> all, Place place)
    {
        bool unnamed = all.Count == 1 && (all[0].Name == "" || old.Name == "");
        return (unnamed ? all[0] : all.FirstOrDefault(one => one.Name == old.Name))
            ?? throw new InputException(place, Spelling.Unknown("series", old.Name, all.Select(one => one.Name)));
    }

    private void RequireSameSteps(TimeSeries series, long time, SeriesCalendar expected, Place place)
    {
        static string Steps(SeriesCalendar axis, long start) => $"{axis.Label(start)}, {axis.Label(start + 1)}";
        string steps = Steps(series.Time, time), oldSteps = Steps(old.Time, old.Data.Start);
        if (steps != Steps(expected, time))
        {
            throw new InputException(
                place, $"its times run {steps}, and the model's {oldSteps}. They must be of one kind and spacing");
        }
    }

    private Dictionary<string, IReadOnlyList<string>> AllCategories(TimeSeries newer) => old.Categories.ToDictionary(
        column => column.Key, IReadOnlyList<string> (column) => [.. column.Value.Union(newer.Categories[column.Key])]);

    private Frame FrameOf(SeriesCalendar time, Func<int, double[]> column) =>
        new(old.Data.Names, old.Data.TargetCount, [.. old.Data.Names.Select((_, i) => column(i))])
        {
            Start = old.Data.Start,
            TimeLabel = time.Label,
        };
}
