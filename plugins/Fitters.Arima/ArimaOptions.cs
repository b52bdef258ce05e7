using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ModelHost.Fitters.Arima;

public sealed record ArimaOptions : PluginOptions
{
    private const int LongestLag = 400;

    private static readonly IntRange UsualOrders = new(0, 5);

    [Description("The rows in one seasonal cycle, such as 12 for months; 1 for no season.")]
    [Range(1, 366)]
    public int Period { get; init; } = 1;

    [Description("The autoregressive order; the selector chooses from a range.")]
    [Range(0, 24)]
    public IntRange Ar { get; init; } = UsualOrders;

    [Description("The moving-average order.")]
    [Range(0, 24)]
    public IntRange Ma { get; init; } = UsualOrders;

    [Description("In place of `ar`: the only autoregressive lags, such as [1, 2, 9].")]
    public IReadOnlyList<int> ArLags { get; init; } = [];

    [Description("In place of `ma`: the only moving-average lags.")]
    public IReadOnlyList<int> MaLags { get; init; } = [];

    [Description("How often to difference. From a range, the least that passes the KPSS test is taken.")]
    [Range(0, 2)]
    public IntRange Differences { get; init; } = new(0, 2);

    [Description("The seasonal autoregressive order, given a period.")]
    [Range(0, 2)]
    public IntRange SeasonalAr { get; init; } = new(0, 2);

    [Description("The seasonal moving-average order, given a period.")]
    [Range(0, 2)]
    public IntRange SeasonalMa { get; init; } = new(0, 2);

    [Description("Whether to difference at the period. Default: if the season is strong.")]
    public bool? SeasonalDifference { get; init; }

    internal bool HasFixedOrders => (ArLags.Count > 0 || Ar.From == Ar.To)
        && (MaLags.Count > 0 || Ma.From == Ma.To)
        && (Period == 1 || (SeasonalAr.From == SeasonalAr.To && SeasonalMa.From == SeasonalMa.To));

    public override IEnumerable<OptionFault> FindIdle()
    {
        if (Period == 1 && SeasonalAr.To > 0)
        {
            yield return new OptionFault(nameof(SeasonalAr), "`period` is 1");
        }

        if (Period == 1 && SeasonalMa.To > 0)
        {
            yield return new OptionFault(nameof(SeasonalMa), "`period` is 1");
        }
    }

    public override IEnumerable<OptionFault> Validate()
    {
        if (Period == 1 && (SeasonalDifference == true || SeasonalAr.From > 0 || SeasonalMa.From > 0))
        {
            yield return new OptionFault(nameof(Period), "seasonal terms need a `period` of 2 or more");
        }

        if (FaultOf(ArLags, Ar, "ar") is { } ar)
        {
            yield return new OptionFault(nameof(ArLags), ar);
        }

        if (FaultOf(MaLags, Ma, "ma") is { } ma)
        {
            yield return new OptionFault(nameof(MaLags), ma);
        }
    }

    private static string? FaultOf(IReadOnlyList<int> lags, IntRange orders, string key) =>
        lags.Count > 0 && orders != UsualOrders ? $"give `{key}` or `{key}-lags`, not both"
        : lags.Any(lag => lag is < 1 or > LongestLag) || !lags.SequenceEqual(lags.Distinct().Order())
            ? $"`{key}-lags` must be rising numbers from 1 to {LongestLag}, such as [1, 2, 9]"
        : null;
}
