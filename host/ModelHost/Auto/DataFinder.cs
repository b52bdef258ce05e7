using ModelHost.Data;
using ModelHost.Documents;

namespace ModelHost.Auto;

/// <summary>Opens a file with no study to go by: finds the columns that name its series, and its targets.</summary>
internal sealed class DataFinder(AutoRequest request, CancellationToken cancellation)
{
    // A vector model of more columns has too many coefficients to be a safe default.
    private const int MostTargets = 6;

    private readonly List<string> notes = [];

    public AutoData Find()
    {
        MapNode keys = WithSeries(request.DataKeys);
        DataFile file = Read(keys);
        string[] known = [.. request.Known.Select(name => file.FindColumn(name) ?? name).Distinct()];
        string[] targets = request.Targets.Count > 0
            ? [.. request.Targets.Select(name => file.FindColumn(name) ?? name).Distinct()]
            : FindTargets(file, [.. file.NumericColumns.Except(known)]);
        if (targets.Intersect(known).FirstOrDefault() is { } both)
        {
            throw new InputException(
                new Place(request.DataPath), $"{Phrase.Quote(both)} is both a --target and --known. Make it only one");
        }

        if (targets.Length == 0 && file.NumericColumns.Count > 0)
        {
            throw new InputException(
                new Place(request.DataPath), "every column of numbers is --known, which leaves none to model");
        }

        // Read afresh, so that the notes speak of the targets and not of every column that was probed.
        file = Read(keys);
        IReadOnlyList<TimeSeries> series = file.Select(targets, known);
        return new AutoData(request, series) { Keys = keys, Notes = [.. file.Guesses, .. notes] };
    }

    private static double[] Values(DataFile file, string column) =>
        [.. file.Select([column], known: []).SelectMany(series => series.Data[0].ToArray()).Where(double.IsFinite)];

    // The reader knows when labels part a file into series. Any other fault in it is the user's to see.
    private MapNode WithSeries(MapNode keys)
    {
        string[] labels = keys["series"] is null
            ? DataReader.FindSeriesKeys(request.DataPath, Bind(keys), cancellation)
            : [];
        if (labels.Length == 0 || labels.Intersect(request.Targets, StringComparer.OrdinalIgnoreCase).Any())
        {
            return keys;
        }

        notes.Add(labels.Length == 1
            ? $"column {Phrase.List(labels)} splits the file into series (`series`)"
            : $"columns {Phrase.List(labels)} split the file into series (`series`)");
        DocumentNode[] names = [.. labels.Select(label => new ScalarNode(default, label, IsQuoted: true))];
        return keys.With("series", new ListNode(default, names));
    }

    private DataFile Read(MapNode keys) => DataReader.Read(request.DataPath, Bind(keys), cancellation);

    private static DataOptions Bind(MapNode keys)
    {
        var binder = new Binder();
        DataOptions options = binder.Bind<DataOptions>(keys, "data");
        binder.ThrowIfFaulty();
        return options;
    }

    private string[] FindTargets(DataFile file, string[] numeric)
    {
        if (numeric.Length < 2)
        {
            return numeric;
        }

        // A row is fitted only if it has every target, so a sparse column would cost the others most of theirs.
        (string Name, double[] Values)[] columns = [.. numeric.Select(name => (name, Values(file, name)))];
        int fullest = columns.Max(column => column.Values.Length);
        string? Objection((string Name, double[] Values) column) =>
            column.Values.Length < 0.8 * fullest ? "too many values are missing"
            : IsMeasurement(column.Values) && !RestatesTime(column.Name, column.Values) ? null
            : "constant, a flag or a counter";
        string[] targets =
        [
            .. columns.Where(column => Objection(column) is null)
                .Select(column => column.Name)
                .DefaultIfEmpty(numeric[^1])
                .Take(MostTargets),
        ];
        var others = columns.ExceptBy(targets, column => column.Name)
            .GroupBy(column => Objection(column) ?? $"beyond the first {MostTargets}", column => column.Name);
        notes.AddRange(others.Select(group => $"left out ({group.Key}): {Phrase.List([.. group])} (`target`)"));
        return targets;
    }

    // NOAA gives the year and month beside a decimal date.
    private static bool RestatesTime(string name, double[] values) =>
        TimeNames.PartOf(name) is >= TimePart.Year and <= TimePart.Day && Array.TrueForAll(values, double.IsInteger);

    // Flags take two values, and counters take the same step nearly every time.
    private static bool IsMeasurement(double[] values) =>
        values.Distinct().Skip(2).Any()
        && values.Zip(values.Skip(1), (before, now) => Math.Round(now - before, 9)).Where(step => step != 0)
            .CountBy(step => step)
            .All(steps => steps.Value < 0.9 * (values.Length - 1));
}
