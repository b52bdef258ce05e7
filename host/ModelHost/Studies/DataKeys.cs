using ModelHost.Data;
using ModelHost.Documents;

namespace ModelHost.Studies;

/// <summary>The keys of a study's <c>data</c>, when they are given as text with no study around them.</summary>
internal static class DataKeys
{
    /// <summary>The keys as a study would hold them. Each value is placed at the flag that stands for it.</summary>
    public static MapNode ToNode(IEnumerable<KeyValuePair<string, string>> keys) => keys
        .GroupBy(key => key.Key, key => key.Value)
        .Aggregate(new MapNode(default, []), (map, values) => map.With(values.Key, ToNode(values.Key, [.. values])));

    /// <exception cref="InputException">A key is unknown, or its value is of the wrong kind.</exception>
    public static DataOptions Bind(IEnumerable<KeyValuePair<string, string>> keys)
    {
        var binder = new Binder();
        DataOptions options = binder.Bind<DataOptions>(ToNode(keys), "data");
        binder.ThrowIfFaulty();
        return options;
    }

    /// <summary>Reads data, and reports a key that does not suit the file at that key's flag.</summary>
    public static T PlacingFaults<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (DataOptionException fault)
        {
            throw new InputException(PlaceOf(Option.KeyOf(fault.Property)), fault.Message);
        }
    }

    private static Place PlaceOf(string key) => new($"--{key}");

    // A list is given as a repeated key, as year,month, or as the study's [year, month].
    private static DocumentNode ToNode(string key, string[] values)
    {
        Place place = PlaceOf(key);
        if (!Option.Of(typeof(DataOptions)).Any(option => option.Key == key && Option.ItemOf(option.Type) is not null))
        {
            return new ScalarNode(place, values[^1], IsQuoted: true);
        }

        IEnumerable<string> items =
            values.SelectMany(value => (value is ['[', .., ']'] ? value[1..^1] : value).Split(','));
        return new ListNode(place, [.. items.Select(item => new ScalarNode(place, Unquote(item), IsQuoted: true))]);
    }

    // Advice is written for a study, and so quotes some items.
    private static string Unquote(string item) =>
        item.Trim() is ['\'', .. var inner, '\''] ? inner.Replace("''", "'", StringComparison.Ordinal) : item.Trim();
}
