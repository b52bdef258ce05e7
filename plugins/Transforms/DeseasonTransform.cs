using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ModelHost.Transforms;

public sealed record DeseasonOptions : PluginOptions
{
    [Description("The rows in a season. Left out, it follows from the dates: 12 for months.")]
    [Range(2, SeriesMap.MostLag)]
    public int? Period { get; init; }

    [Description("Whether the season is a factor on the level, and not added to it.")]
    public bool Multiplicative { get; init; }
}

[Transform("deseason", "Takes out each season's effect, by classical decomposition.")]
public sealed class DeseasonTransform(DeseasonOptions options) : BuiltInTransform
{
    internal override SeriesMap Estimate(ReadOnlySpan<double> values, long start, int? period)
    {
        int length = options.Period ?? period ?? throw new ModelException(
            "the times show no season. Give one, as in {use: deseason, period: 12}");
        if (options.Multiplicative && Array.FindIndex(values.ToArray(), value => value <= 0) is >= 0 and int row)
        {
            throw new DomainException(row, FormattableString.Invariant(
                $"is {values[row]}, and a multiplicative season needs positive values. Remove `multiplicative`"));
        }

        return SeasonalEffects.Of(values, start, length, options.Multiplicative)?.Removal() ?? throw new ModelException(
            $"deseason needs {2 * length} rows in a row without a hole, for period {length}");
    }
}
