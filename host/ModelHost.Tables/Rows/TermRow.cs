using ModelHost.Abstractions;

namespace ModelHost.Tables;

/// <summary>How a candidate term enters a model.</summary>
[Table("terms")]
internal sealed class TermRow : Row
{
    public required string Term { get; init; }

    public required TermForm Form { get; init; }

    /// <summary>What the term costs beyond the intercept.</summary>
    public required double Df { get; init; }

    /// <summary>The p-value of the hypothesis that its effect is linear.</summary>
    public double? PLinear { get; init; }

    /// <summary>The criterion's relative rise when it is removed.</summary>
    public double? Weight { get; init; }

    /// <summary>The smoothness that was chosen for its curve.</summary>
    [AddedLater]
    public double? Smoothness { get; init; }

    /// <summary>What the smoother calls that figure.</summary>
    [AddedLater]
    public string SmoothnessName { get; init; } = "";

    /// <summary><see cref="PLinear"/>, allowing for a changing variance, outliers and the season.</summary>
    [AddedLater]
    public double? PLinearRobust { get; init; }

    /// <summary>The season, factor or Fourier term whose profile its coefficient is a part of.</summary>
    [AddedLater]
    public string PartOf { get; init; } = "";

    /// <summary>The p-value to conclude from: the robust one, where there is one.</summary>
    public double? Evidence => PLinearRobust ?? PLinear;
}
