using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ModelHost.Diagnostics;

public sealed record LocalRegressionOptions : AutoregressionOptions
{
    [Description("The lags to regress on, such as [1, 2, 8], in place of an order.")]
    public IReadOnlyList<int> Lags { get; init; } = [];

    [Description("The lag that serves as threshold variable.")]
    [Range(1, 1000)]
    public int Delay { get; init; } = 1;

    [Description("A window of this many rows. Default: a fifth of the rows, and at least 4 per coefficient.")]
    [Range(3, int.MaxValue)]
    public int? Window { get; init; }

    [Description("A window of fixed width instead, as a share of the threshold variable's range.")]
    [Range(0.001, 1)]
    public double? Width { get; init; }

    [Description("With `width`, the fewest rows in a window. Default: a tenth, and at least 3 per coefficient.")]
    [Range(3, int.MaxValue)]
    public int? MinRows { get; init; }

    [Description("Whether each window's regression has a constant.")]
    public bool Intercept { get; init; } = true;

    public override IEnumerable<OptionFault> FindIdle() => [new(nameof(Replicates), "it has no robust p-value")];

    public override IEnumerable<OptionFault> Validate()
    {
        if (Window is not null && Width is not null)
        {
            yield return new OptionFault(nameof(Width), "give a `window` of rows or a `width`, not both");
        }

        if (MinRows is not null && Width is null)
        {
            yield return new OptionFault(nameof(MinRows), "`min-rows` needs a `width`; else set `window`");
        }

        if (Lags.Count > 0 && Order is not null)
        {
            yield return new OptionFault(nameof(Lags), "give an `order` or `lags`, not both");
        }

        if (Lags.Any(lag => lag < 1) || Lags.Distinct().Count() < Lags.Count)
        {
            yield return new OptionFault(nameof(Lags), "lags are distinct numbers from 1 up, such as [1, 2, 8]");
        }
    }
}
