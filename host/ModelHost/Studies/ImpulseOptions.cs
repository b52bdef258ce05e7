using System.Collections.ObjectModel;
using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ModelHost;

/// <summary>Which impulse responses to simulate. Each property is a key of a study's <c>impulse</c>.</summary>
public sealed record ImpulseOptions
{
    /// <summary>The targets or known inputs to shock, each in turn; empty for every target.</summary>
    [Description("The targets or known inputs to shock, each in turn: by default, every target.")]
    public IReadOnlyList<string> Shock { get; init; } = [];

    /// <summary>The sizes of the shock, in standard deviations.</summary>
    [Description("The sizes of the shock, in standard deviations.")]
    public IReadOnlyList<double> Size { get; init; } = [1];

    /// <summary>The last step. The shock comes at step 0.</summary>
    [Description("The last step. The shock comes at step 0.")]
    [Range(0, 1000)]
    public int Horizon { get; init; } = 12;

    /// <summary>By name, the conditions that pick the histories, such as <c>y(-1) &gt; 0</c>; empty for all.</summary>
    [Description("By name, the conditions that pick the histories, such as y(-1) > 0: by default, all are used.")]
    public IReadOnlyDictionary<string, string> States { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>How many bootstrapped series the model is fitted to for the bands; 0 for no bands.</summary>
    [Description("How many bootstrapped series each model is fitted to for the bands; 0 for no bands.")]
    [Range(0, 100_000)]
    public int Replicates { get; init; } = 200;

    /// <summary>Whether each response is summed from step 0 on.</summary>
    [Description("Whether each response is summed from step 0 on.")]
    public bool Cumulative { get; init; }
}
