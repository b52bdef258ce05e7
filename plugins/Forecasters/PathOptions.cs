using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ModelHost.Forecasters;

/// <summary>What to do when a path leaves the range in which a curve was fitted.</summary>
public enum OutOfRange
{
    /// <summary><see cref="Redraw"/> where few paths leave. As more do, more follow average slopes.</summary>
    Auto,

    /// <summary>Li and Genton's rule: clamp in the early steps, and draw the path again if it leaves later.</summary>
    Redraw,

    /// <summary>Hold each curve at the value of its end.</summary>
    Clamp,

    /// <summary>Continue each curve along the slope at its end.</summary>
    Extend,
}

public sealed record PathOptions : PluginOptions
{
    [Description("How many paths to draw.")]
    [Range(2, 10_000_000)]
    public int Paths { get; init; } = 2000;

    [Description("What to do when a path leaves the range in which a curve was fitted.")]
    public OutOfRange OutOfRange { get; init; } = OutOfRange.Auto;

    [Description("Under the redraw rule, the number of early steps in which a path is clamped instead.")]
    [Range(0, int.MaxValue)]
    public int ClampSteps { get; init; } = 3;

    [Description("Under the redraw rule, how often a path is drawn again before it is kept, clamped.")]
    [Range(0, 1000)]
    public int MaxRedraws { get; init; } = 10;

    [Description("Under the auto rule, paths begin to be extended this far below a fifth of them being outside.")]
    [Range(0, PathSampler.Exodus)]
    public double Blend { get; init; } = 0.1;

    public override IEnumerable<OptionFault> FindIdle()
    {
        const string Reason = "this `out-of-range` draws no path again";
        OptionFault[] blend = OutOfRange == OutOfRange.Auto ? [] : [new(nameof(Blend), "`out-of-range` is not auto")];
        return OutOfRange is OutOfRange.Clamp or OutOfRange.Extend
            ? [new(nameof(ClampSteps), Reason), new(nameof(MaxRedraws), Reason), .. blend]
            : blend;
    }
}
