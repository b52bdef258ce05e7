namespace ModelHost.Tables;

/// <summary>A point of a season, a factor or a Fourier term, whose members' coefficients make one profile.</summary>
[Table("profiles")]
internal sealed class ProfileRow : Row
{
    /// <inheritdoc cref="CoefficientRow.Regime"/>
    public int? Regime { get; init; }

    /// <summary>As the study wrote it.</summary>
    public required string Term { get; init; }

    /// <summary>The season's number, the category's place from 1, or the time within the first cycle.</summary>
    public required double X { get; init; }

    public string Category { get; init; } = "";

    public required double Estimate { get; init; }

    public double? Lo95 { get; init; }

    public double? Hi95 { get; init; }

    /// <summary>What x is.</summary>
    public required string Against { get; init; }
}
