using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ModelHost.Fitters.ExponentialSmoothing;

public enum TrendForm
{
    None,
    Damped,
    Linear,
}

public sealed record ExponentialSmoothingOptions : PluginOptions
{
    [Description("The rows in one seasonal cycle, such as 12 for months; 1 for no season.")]
    [Range(1, 366)]
    public int Period { get; init; } = 1;

    [Description("The form of the trend. Default: the selector chooses.")]
    public TrendForm? Trend { get; init; }

    [Description("Whether there is a season of the period. Default: the selector chooses.")]
    public bool? Seasonal { get; init; }

    public override IEnumerable<OptionFault> FindIdle() =>
        Seasonal == false && Period > 1 ? [new(nameof(Period), "`seasonal` is false")] : [];

    public override IEnumerable<OptionFault> Validate()
    {
        if (Seasonal == true && Period == 1)
        {
            yield return new OptionFault(nameof(Seasonal), "a season needs a `period` of 2 or more");
        }
    }
}
