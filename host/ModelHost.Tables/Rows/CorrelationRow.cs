namespace ModelHost.Tables;

/// <summary>A correlation with the variable's own past or with an input's, on the transformed scale.</summary>
[Table("correlations")]
internal sealed class CorrelationRow : Row
{
    public required CorrelationSubject Subject { get; init; }

    /// <summary>The known input that is lagged; empty for an autocorrelation.</summary>
    public string Input { get; init; } = "";

    public required int Lag { get; init; }

    public required double Correlation { get; init; }

    /// <summary>The partial autocorrelation.</summary>
    public double? Partial { get; init; }

    /// <summary>The values of the variable that were observed.</summary>
    public required int Count { get; init; }

    /// <summary>With <see cref="Hi95"/>, the range of the middle 95% of the generated series.</summary>
    public double? Lo95 { get; init; }

    public double? Hi95 { get; init; }
}

/// <summary>What is correlated.</summary>
internal enum CorrelationSubject
{
    /// <summary>The series. For a model, this is on its scale, and over the rows that it generates.</summary>
    Data,
    Residuals,

    /// <summary>Series that the model generates, on average.</summary>
    Generated,
}
