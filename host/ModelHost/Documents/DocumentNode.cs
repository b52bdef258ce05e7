using System.Text.Json;

namespace ModelHost.Documents;

/// <summary>A value of a YAML or JSON document that remembers where it was written.</summary>
internal abstract record DocumentNode(Place Place)
{
    /// <summary>The nodes of parsed JSON, which all have one place.</summary>
    public static DocumentNode From(JsonElement json, Place place) => json.ValueKind switch
    {
        JsonValueKind.Object => json.EnumerateObject()
            .Aggregate(new MapNode(place, []), (map, entry) => map.With(entry.Name, From(entry.Value, place))),
        JsonValueKind.Array => new ListNode(place, [.. json.EnumerateArray().Select(item => From(item, place))]),
        JsonValueKind.String => new ScalarNode(place, json.GetString()!, IsQuoted: true),
        _ => new ScalarNode(place, json.GetRawText()),
    };

    /// <summary>The items of a list; any other value stands for a list of itself.</summary>
    public IReadOnlyList<DocumentNode> AsList() => this is ListNode list ? list.Items : [this];

    /// <summary>The value under a key, if this is a mapping that has it.</summary>
    public DocumentNode? this[string key] => (this as MapNode)?.Entries.FirstOrDefault(e => e.Key.Text == key)?.Value;

    /// <summary>Where a key's value stands, or else where this value does.</summary>
    public Place PlaceOf(string key) => (this[key] ?? this).Place;
}

internal sealed record ScalarNode(Place Place, string Text, bool IsQuoted = false) : DocumentNode(Place)
{
    public bool IsNull => !IsQuoted && Text is ("" or "~" or "null");

    /// <summary>Where a character of the text stands.</summary>
    public Place PlaceAt(int offset) =>
        Place.Column == 0 ? Place : Place with { Column = Place.Column + offset + (IsQuoted ? 1 : 0) };

    public override string ToString() => Text;
}

internal sealed record ListNode(Place Place, IReadOnlyList<DocumentNode> Items) : DocumentNode(Place)
{
    public override string ToString() => $"[{string.Join(",", Items)}]";
}

internal sealed record MapNode(Place Place, IReadOnlyList<MapEntry> Entries) : DocumentNode(Place)
{
    public MapNode Without(params string[] keys) =>
        this with { Entries = [.. Entries.Where(entry => !keys.Contains(entry.Key.Text))] };

    /// <summary>The mapping with a key's value replaced in place, or added at the end.</summary>
    public MapNode With(string key, DocumentNode value) => this with
    {
        Entries = this[key] is null
            ? [.. Entries, new MapEntry(new ScalarNode(value.Place, key), value)]
            : [.. Entries.Select(entry => entry.Key.Text == key ? entry with { Value = value } : entry)],
    };

    public override string ToString() => string.Join(",", Entries.Select(entry => $"{entry.Key}={entry.Value}"));
}

internal sealed record MapEntry(ScalarNode Key, DocumentNode Value);
