namespace ModelHost.Data;

/// <summary>What every stage of reading one file shares.</summary>
internal sealed class ReadContext(string file, DataOptions options, CancellationToken cancellation)
{
    public DataOptions Options => options;

    public CancellationToken Cancellation => cancellation;

    public Remarks Remarks { get; } = new();

    public CellClassifier Cells { get; } = new(options.Missing);

    /// <summary>The <c>sheet</c> key, until it has been used up to choose a file in an archive.</summary>
    public string? Sheet { get; set; } = options.Sheet;

    /// <summary>The calendar of a fitted model's data, if these are newer data that continue them.</summary>
    public SeriesCalendar? Earlier { get; init; }

    /// <summary>The file, if it is text.</summary>
    public byte[] Text { get; set; } = [];

    /// <summary>The zone whose changes of the clocks the times were found to follow, if any.</summary>
    public string? GuessedZone { get; set; }

    /// <summary>The numbers that were guessed to mark a missing value.</summary>
    public SortedSet<double> GuessedSentinels { get; } = [];

    /// <summary>The decimal mark that the options set, if they do.</summary>
    public DecimalMark? Mark { get; } = options.Decimal?.ToLowerInvariant() switch
    {
        null => null,
        "point" or "dot" or "." => DecimalMark.Point,
        "comma" or "," => DecimalMark.Comma,
        _ => throw new DataOptionException(
            nameof(options.Decimal), Spelling.Unknown("decimal mark", options.Decimal, ["point", "comma"])),
    };

    /// <summary>The frequency that the options set, if they do.</summary>
    public Frequency? Frequency { get; } = Frequencies.Of(options);

    /// <summary>The place of a line, or of the whole file.</summary>
    public Place At(int line = 0) => new(file, line);

    public InputException Error(string message, int line = 0) => new(At(line), message);
}
