namespace ModelHost.Data;

/// <summary>Bounds on a data file, well above real use. docs/data.md lists them.</summary>
internal static class DataLimits
{
    /// <summary>The size of a file, and of what it unpacks to.</summary>
    public const int Bytes = 1 << 30;

    public const int Rows = 50_000_000;
    public const int Columns = 20_000;
    public const int Cells = 250_000_000;

    /// <summary>The skipped times that a series may have for each of its rows.</summary>
    public const int GapsPerRow = 20;

    public static InputException Exceeded(Place place, int limit, string what) =>
        new(place, Phrase.Of($"the file has more than {limit:N0} {what}, which is the limit. Use a part of it."));
}
