using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ModelHost.Studies;

/// <summary>The keys of <c>data.simulate</c>.</summary>
internal sealed record SimulateSection
{
    [Description("The rows of each series.")]
    [Range(2, Limits.SimulatedRows)]
    public required int Length { get; init; }

    [Description("Rows to discard at the start.")]
    [Range(0, Limits.SimulatedRows)]
    public int BurnIn { get; init; } = 100;

    [Description("How many series to make.")]
    [Range(1, Limits.Replicates)]
    public int Replicates { get; init; } = 1;

    [Description("An expression per column, evaluated in order.")]
    public required IReadOnlyDictionary<string, string> Equations { get; init; }
}
