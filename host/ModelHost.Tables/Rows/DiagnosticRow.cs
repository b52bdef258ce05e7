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

    /// <summary>What was examined.</summary>
    public required string Check { get; init; }

    /// <summary>A word or two.</summary>
    public required string Verdict { get; init; }

    /// <summary>The deciding figure.</summary>
    public double? Value { get; init; }

    /// <summary>A sentence that explains it.</summary>
    public required string Detail { get; init; }

    public static DiagnosticRow Of(RowKey key, Finding finding) => new()
    {
        Key = key,
        Check = finding.Check,
        Verdict = finding.Verdict,
        Value = finding.Value,
        Detail = finding.Detail,
    };
}
