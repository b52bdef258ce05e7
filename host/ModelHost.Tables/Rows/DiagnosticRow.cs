using ModelHost.Abstractions;

namespace ModelHost.Tables;

/// <summary>A property of the data, of a fit or of its forecasts.</summary>
[Table("diagnostics")]
internal sealed class DiagnosticRow : Row
{
    /// <summary>The check that holds the one verdict on whether a variable's mean is nonlinear.</summary>
    public const string Nonlinearity = "nonlinearity";

    /// <summary>Its verdicts.</summary>
    public const string Found = "found", Weak = "weak", NotFound = "not found";

    /// <summary>The check that is written only for a fit which leaves strong autocorrelation.</summary>
    public const string Autocorrelation = "autocorrelation";

    /// <summary>What the robust tests find in the data, and allow for.</summary>
    public const string Season = "season", Break = "break", Outlier = "outlier", ChangingVariance = "changing variance";

    /// <summary>What a cleaning transform replaces or leaves out. The value is the wild one, or the rows.</summary>
    public const string WildValue = "wild value", LeadingZeros = "leading zeros", LeadingRows = "leading rows";

    /// <summary>Its verdict lists the transforms that changed the scale, or is <see cref="None"/>.</summary>
    public const string Transforms = "transforms", None = "none";

    /// <summary>A mean forecast of the backtest, the value, that lies far beyond all the data.</summary>
    public const string Runaway = "runaway";

    /// <summary>The checks that count the paths and origins left out, with the verdict for an explosion.</summary>
    public const string Paths = "paths", Origins = "origins", Exploded = "exploded";

    /// <summary>What was examined.</summary>
    public required string Check { get; init; }

    /// <summary>A word or two.</summary>
    public required string Verdict { get; init; }

    /// <summary>The deciding figure.</summary>
    public double? Value { get; init; }

    /// <summary>A sentence that explains it.</summary>
    public required string Detail { get; init; }

    /// <summary>The times that it concerns, parted by semicolons.</summary>
    [AddedLater]
    public string Times { get; init; } = "";

    public static DiagnosticRow Of(RowKey key, Finding finding) => new()
    {
        Key = key,
        Check = finding.Check,
        Verdict = finding.Verdict,
        Value = finding.Value,
        Detail = finding.Detail,
        Times = string.Join("; ", finding.Times),
    };
}
