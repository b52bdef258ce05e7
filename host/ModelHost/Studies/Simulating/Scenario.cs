using System.Globalization;

namespace ModelHost.Studies;

/// <summary>One process, at one length and one value of each parameter.</summary>
internal sealed record Scenario
{
    /// <summary>What varies between scenarios, as in <c>sine/length=100</c>. It is empty for the only one.</summary>
    public required string Name { get; init; }

    /// <summary>The process, if there are several.</summary>
    public required string Process { get; init; }

    /// <summary>The name less the length: what the points of one line share, in a plot against length.</summary>
    public required string Family { get; init; }

    public required int Length { get; init; }

    public required Simulator Simulator { get; init; }

    public required IReadOnlyList<TrueCoefficient> Coefficients { get; init; }

    /// <summary>The name of the series of one replicate, counted from 1.</summary>
    public string SeriesName(int replicate) =>
        (Name == "" ? "" : $"{Name}/") + replicate.ToString(CultureInfo.InvariantCulture);

    /// <summary>What a message calls one replicate.</summary>
    public string Describe(int replicate) =>
        FormattableString.Invariant($"replicate {replicate}") + (Name == "" ? "" : $" of scenario {Name}");
}
