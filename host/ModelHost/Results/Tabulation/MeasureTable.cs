using ModelHost.Tables;

namespace ModelHost.Results;

/// <summary>One measure, set out for a paper.</summary>
/// <param name="heading">What the rows are.</param>
/// <param name="columns">The scenarios, steps or models.</param>
/// <param name="cells">The figures, in the order of their rows.</param>
internal sealed class MeasureTable(
    string heading, IReadOnlyList<MeasureColumn> columns, IReadOnlyList<MeasureCell> cells)
{
    private readonly Dictionary<(string Row, string Column), MeasureCell> byPlace =
        cells.DistinctBy(cell => (cell.Row, cell.Column)).ToDictionary(cell => (cell.Row, cell.Column));

    public string Heading => heading;

    public IReadOnlyList<MeasureColumn> Columns => columns;

    public IReadOnlyList<MeasureCell> Cells => cells;

    public IReadOnlyList<string> Rows { get; } = [.. cells.Select(cell => cell.Row).Distinct()];

    /// <summary>What the figures are: a phrase that starts the caption.</summary>
    public required string Subject { get; init; }

    /// <summary>What puts a figure in bold.</summary>
    public string Best { get; init; } = "The best is in bold.";

    /// <summary>What puts a figure in italics.</summary>
    public string Close { get; init; } = "Italics are within two paired Monte Carlo errors of the best.";

    /// <summary>What a dagger says, and so what the p-values are of.</summary>
    public string Dagger { get; init; } = "";

    /// <summary>How to read the table, in plain sentences.</summary>
    public string Caption => string.Join(' ', new[]
    {
        $"{char.ToUpperInvariant(Subject[0])}{Subject[1..]}.",
        cells.Any(cell => cell.Placing == Placing.Best) ? Best : "",
        cells.Any(cell => cell.Placing == Placing.Close) ? Close : "",
        cells.Any(cell => cell.PValue is not null) ? Dagger : "",
        cells.Any(cell => cell.Failed > 0) ? "A mean leaves out the fits that failed." : "",
    }.Where(sentence => sentence != ""));

    public MeasureCell? this[string row, MeasureColumn column] => byPlace.GetValueOrDefault((row, column.Name));
}

/// <summary>A column of a <see cref="MeasureTable"/>.</summary>
/// <param name="Name">What its cells call it.</param>
/// <param name="Heading">What the reader sees.</param>
/// <param name="Group">The start of the heading, up to a slash, that it may share with its neighbours.</param>
internal sealed record MeasureColumn(string Name, string Heading, string Group = "");

/// <summary>A figure in a <see cref="MeasureTable"/>.</summary>
internal sealed record MeasureCell(string Row, string Column, RoundedEstimate? Estimate)
{
    private const double Significance = 0.05;

    /// <summary>The replicates behind it.</summary>
    public int Count { get; init; }

    public int Failed { get; init; }

    public Placing Placing { get; init; }

    /// <summary>Of its test against the baseline.</summary>
    public double? PValue { get; init; }

    /// <summary>For the coverage of a band, its mean width.</summary>
    public RoundedEstimate? Width { get; init; }

    public bool HasDagger => PValue < Significance;

    public string Remarks => (Width is null ? "" : $" [width {Width.Whole(Width.Mean)}]")
        + (Failed > 0 ? FormattableString.Invariant($" [{Failed} failed]") : "");

    /// <summary>A mean over some replicates, rounded to its Monte Carlo error.</summary>
    public static MeasureCell OfMean(string row, string column, int count, double? mean, double? error) =>
        new(row, column, mean is null ? null : RoundedEstimate.Of(mean.Value, error)) { Count = count };
}

/// <summary>How a model stands to the best of its rivals.</summary>
internal enum Placing
{
    Other,
    Close,
    Best,
}
