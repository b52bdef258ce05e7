using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using ModelHost.Abstractions;

// In a study: selector: {use: old-selector, cost: 3}
public sealed record OldSelectorOptions : PluginOptions
{
    [Description("What a degree of freedom costs, as a multiple of log log n.")]
    [Range(0.1, 100.0)]
    public double Cost { get; init; } = 2;
}

[Selector("old-selector", "Hannan and Quinn's criterion.")]
public sealed class OldSelector(OldSelectorOptions options) : ISelector
{
    // Lower is better. Infinity rules a fit out.
    public double Score(int count, double residualSumOfSquares, double degreesOfFreedom)
    {
        if (count < 3 || degreesOfFreedom >= count)
        {
            return double.PositiveInfinity;
        }

        double penalty = options.Cost * degreesOfFreedom * Math.Log(Math.Log(count));
        return count * Math.Log(residualSumOfSquares / count) + penalty;
    }
}
