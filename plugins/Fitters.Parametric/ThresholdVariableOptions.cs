using System.ComponentModel;

namespace ModelHost.Fitters.Parametric;

/// <summary>The options that say which variable moves a model between its regimes.</summary>
public abstract record ThresholdVariableOptions : PluginOptions
{
    // Above a year of hours, so a longer delay is a slip of the keyboard.
    private const int LongestDelay = 10_000;

    [Description("The lags of the first target to try as the threshold variable. Default: 1 to the highest order.")]
    public IReadOnlyList<int> Delay { get; init; } = [];

    [Description("Expressions to try as the threshold variable, in place of delay: an input, say.")]
    public IReadOnlyList<Term> By { get; init; } = [];

    public override IEnumerable<OptionFault> Validate()
    {
        if (Delay.Count > 0 && By.Count > 0)
        {
            yield return new(nameof(By), "`by` and `delay` both name the threshold variable. Give one of them");
        }

        foreach (int delay in Delay.Where(delay => delay is < 1 or > LongestDelay).Take(1))
        {
            yield return new(nameof(Delay), $"a delay must be from 1 to {LongestDelay}, not {delay}");
        }
    }

    internal IReadOnlyList<Term> Candidates(Specification specification)
    {
        IEnumerable<int> delays = Delay.Count > 0 ? Delay : Enumerable.Range(1, Math.Max(1, specification.Orders.To));
        return By.Count > 0 ? By : [.. delays.Distinct().Select(delay => specification.Lag(0, delay))];
    }
}
