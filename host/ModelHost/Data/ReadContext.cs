namespace ModelHost.Data;

/// <summary>What every stage of reading one file shares.</summary>
internal sealed class ReadContext(string file, DataOptions options, CancellationToken cancellation)
{
    public DataOptions Options => options;

    public CancellationToken Cancellation => cancellation;

    public Remarks Remarks { get; } = new();

    public CellClassifier Cells { get; } = new(options.Missing);

    /// <summary>The decimal mark that the options set, if they do.</summary>
    public DecimalMark? Mark { get; } = options.Decimal?.ToLowerInvariant() switch
    {
        null => null,
        "point" or "dot" or "." => DecimalMark.Point,
        "comma" or "," => DecimalMark.Comma,
        _ => throw new DataOptionException(
            nameof(options.Decimal), Spelling.Unknown("decimal mark", options.Decimal, ["point", "comma"])),
    };

    /// <summary>The place of a line, or of the whole file.</summary>
    public Place At(int line = 0) => new(file, line);

    public InputException Error(string message, int line = 0) => new(At(line), message);
}
