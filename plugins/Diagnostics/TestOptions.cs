using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using ModelHost.Numerics;

namespace ModelHost.Diagnostics;

/// <summary>What every test can be told.</summary>
public abstract record TestOptions : PluginOptions
{
    [Description("Test the residuals of a linear autoregression of this order; AIC chooses from a range.")]
    [Range(0, 1000)]
    public IntRange? Filter { get; init; }
}

/// <summary>The options of a test whose null hypothesis is a linear autoregression.</summary>
public record AutoregressionOptions : TestOptions
{
    [Description("The autoregressive order; AIC chooses from a range. Default: 1 to at most 12, by the length.")]
    [Range(1, 100)]
    public IntRange? Order { get; init; }

    [Description("The draws of the wild bootstrap behind the robust p-value, which is at least 1 / (draws + 1).")]
    [Range(99, 19_999)]
    public int Replicates { get; init; } = RandomSigns.UsualDraws;
}

/// <summary>The options of a test that takes the rows in the order of a threshold variable.</summary>
public sealed record ArrangedOptions : AutoregressionOptions
{
    [Description("The lag that serves as threshold variable.")]
    [Range(1, 1000)]
    public int Delay { get; init; } = 1;

    [Description("How many arranged rows start the recursion. Default: a tenth of the length plus the order.")]
    [Range(2, int.MaxValue)]
    public int? Start { get; init; }
}
