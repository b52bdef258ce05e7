using MemoryPack;

namespace ModelHost.Evaluation;

/// <summary>Named counts that add up across origins and jobs.</summary>
[MemoryPackable]
internal sealed partial class Tally
{
    public const string Drawn = "drawn";
    public const string Exploded = "exploded";
    public const string Held = "held";
    public const string Unseen = "unseen category";
    public const string Spread = "given the other members' spread";

    private readonly SortedDictionary<string, long> counts = new(StringComparer.Ordinal);

    public Tally()
    {
    }

    [MemoryPackConstructor]
    private Tally(IReadOnlyDictionary<string, long> counts)
    {
        foreach ((string kind, long count) in counts)
        {
            Add(kind, count);
        }
    }

    /// <summary>The counts that are not zero, by name.</summary>
    public IReadOnlyDictionary<string, long> Counts => counts;

    public long this[string kind] => counts.GetValueOrDefault(kind);

    public void Add(string kind, long count)
    {
        if (count != 0)
        {
            counts[kind] = this[kind] + count;
        }
    }

    public void Add(Tally other)
    {
        foreach ((string kind, long count) in other.counts)
        {
            Add(kind, count);
        }
    }
}
