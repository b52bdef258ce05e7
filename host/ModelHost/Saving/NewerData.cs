using ModelHost.Data;

namespace ModelHost.Saving;

/// <summary>Finds a fitted model's series in newer data.</summary>
internal sealed class NewerData(TimeSeries old, DataOptions reading)
{
    private string[] Targets => [.. old.Data.Names.Take(old.Data.TargetCount)];

    private string[] Inputs => [.. old.Data.Names.Skip(old.Data.TargetCount)];

    public TimeSeries Read(string path, CancellationToken cancellation)
    {
        var place = new Place(path);
        IReadOnlyList<TimeSeries> all = ReadAll(place, cancellation);
        bool unnamed = all.Count == 1 && (all[0].Name == "" || old.Name == "");
        TimeSeries series = (unnamed ? all[0] : all.FirstOrDefault(one => one.Name == old.Name))
            ?? throw new InputException(place, Spelling.Unknown("series", old.Name, all.Select(one => one.Name)));

        static string Steps(SeriesCalendar axis, long start) => $"{axis.Label(start)}, {axis.Label(start + 1)}";
        string steps = Steps(series.Time, series.Data.Start), oldSteps = Steps(old.Time, old.Data.Start);
        return steps == Steps(old.Time, series.Data.Start)
            ? Continued(series) with { Name = old.Name }
            : throw new InputException(
                place, $"its times run {steps}, and the model's {oldSteps}. They must be of one kind and spacing");
    }

    // A file of only the latest rows carries on from the rows that the model has kept.
    private TimeSeries Continued(TimeSeries newer)
    {
        long lead = newer.Data.Start - old.Data.Start;
        if (lead <= 0 || lead > old.Observed)
        {
            return newer;
        }

        ReadOnlyMemory<double> Joined(int column) =>
            (double[])[.. old.Data[column].Span[..(int)lead], .. newer.Data[column].Span];
        return newer with
        {
            Data = new Frame(old.Data.Names, old.Data.TargetCount, [.. old.Data.Names.Select((_, i) => Joined(i))])
            {
                Start = old.Data.Start,
                TimeLabel = newer.Data.TimeLabel,
            },
            Observed = newer.Observed + (int)lead,
        };
    }

    private IReadOnlyList<TimeSeries> ReadAll(Place place, CancellationToken cancellation)
    {
        try
        {
            // The study's `to` marked where its data ended. Newer data are meant to go on from there.
            DataFile file = DataReader.Read(place.File, reading with { To = null }, cancellation, old.Time);
            return old.Data.Names.FirstOrDefault(name => file.FindColumn(name) is null) is { } missing
                ? throw new InputException(
                    place, $"the model needs a column '{missing}', and these are {string.Join(", ", file.Columns)}")
                : file.Select(Targets, Inputs);
        }
        catch (DataOptionException fault)
        {
            throw new InputException(place, $"it cannot be read as the model's data were: {fault.Message}");
        }
    }
}
