using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using MathNet.Numerics.Statistics;

namespace ModelHost.Transforms;

public record ShiftOptions : PluginOptions
{
    [Description("A number added first, for data with zeros.")]
    public double Shift { get; init; }
}

[Transform("log", "The natural logarithm.")]
public sealed class LogTransform(ShiftOptions options) : BuiltInTransform
{
    internal override SeriesMap Estimate(ReadOnlySpan<double> values, long start, int? period) =>
        new Power(0, options.Shift, 1);
}

[Transform("log10", "The logarithm to base 10.")]
public sealed class Log10Transform(ShiftOptions options) : BuiltInTransform
{
    internal override SeriesMap Estimate(ReadOnlySpan<double> values, long start, int? period) =>
        new Power(0, options.Shift, Math.Log(10));
}

[Transform("sqrt", "The square root.")]
public sealed class SqrtTransform(ShiftOptions options) : BuiltInTransform
{
    internal override SeriesMap Estimate(ReadOnlySpan<double> values, long start, int? period) =>
        new SquareRoot(options.Shift);
}

public sealed record BoxCoxOptions : ShiftOptions
{
    [Description("The power. Left out, it is estimated between 0 and 1.")]
    [Range(-5.0, 5.0)]
    public double? Lambda { get; init; }
}

[Transform("box-cox", "Box and Cox's power, given or estimated.")]
public sealed class BoxCoxTransform(BoxCoxOptions options) : BuiltInTransform
{
    internal override SeriesMap Estimate(ReadOnlySpan<double> values, long start, int? period)
    {
        if (options.Lambda is double lambda)
        {
            return new Power(lambda, options.Shift, 1);
        }

        // The profile likelihood of a Gaussian AR(1), on a grid of twentieths.
        double[] y = values.ToArray();
        double[] logs = new Power(0, options.Shift, 1).Apply(y, start);
        int[] rows = [.. Enumerable.Range(1, y.Length - 1).Where(row => !double.IsNaN(y[row] + y[row - 1]))];
        return Enumerable.Range(0, 21).Select(step => new Power(step / 20.0, options.Shift, 1)).MinBy(power =>
        {
            double[] z = power.Apply(y, start);
            double[] now = [.. rows.Select(row => z[row])], before = [.. rows.Select(row => z[row - 1])];
            double unexplained = now.Variance() * (1 - Math.Pow(Correlation.Pearson(now, before), 2));
            return rows.Length * Math.Log(unexplained) - 2 * (power.Lambda - 1) * rows.Sum(row => logs[row]);
        })!;
    }
}
