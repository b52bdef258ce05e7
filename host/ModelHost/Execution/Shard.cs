namespace ModelHost.Execution;

/// <summary>One of <paramref name="Count"/> parts of a run, counted from 1.</summary>
internal readonly record struct Shard(int Number, int Count)
{
    /// <summary>The name of its journal and its lock.</summary>
    public string Name => $"shard-{Number}-of-{Count}";

    /// <summary>The number of shards in such a name; null for any other name.</summary>
    public static int? CountIn(string name) =>
        name.Split('-') is ["shard", _, "of", string text] && int.TryParse(text, out int count) ? count : null;
}
