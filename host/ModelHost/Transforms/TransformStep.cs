using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Nodes;
using MathNet.Numerics.Statistics;
using ModelHost.Documents;

namespace ModelHost.Transforms;

/// <summary>A transform as a study asks for it, before anything is estimated.</summary>
internal abstract record TransformStep
{
    public static IReadOnlyDictionary<string, Type> Kinds { get; } = new Dictionary<string, Type>
    {
        ["log"] = typeof(LogStep),
        ["log10"] = typeof(Log10Step),
        ["sqrt"] = typeof(SqrtStep),
        ["box-cox"] = typeof(BoxCoxStep),
        ["diff"] = typeof(DiffStep),
        ["deseason"] = typeof(DeseasonStep),
        ["standardize"] = typeof(StandardizeStep),
        ["clean"] = typeof(CleanStep),
        ["auto-scale"] = typeof(AutoScaleStep),
        ["auto-deseason"] = typeof(AutoDeseasonStep),
        ["auto-cycle"] = typeof(AutoCycleStep),
        ["auto-diff"] = typeof(AutoDiffStep),
    };

    /// <summary>The rows that the transform uses up at the start.</summary>
    public virtual int Memory => 0;

    public static JsonArray ToJson(IEnumerable<TransformStep> steps) =>
        [.. steps.Select(step => OptionJson.Record(step, Kinds.First(kind => kind.Value == step.GetType()).Key))];

    /// <summary>Estimates the transform from the rows being fitted.</summary>
    /// <param name="values">One target, with NaN at holes.</param>
    /// <param name="start">The time of the first row.</param>
    /// <param name="period">The data's own season, if they have one.</param>
    public abstract Transform Estimate(ReadOnlySpan<double> values, long start, int? period);

    /// <summary>What the step chose, if it had a choice.</summary>
    public virtual Finding? Describe(Transform estimated) => null;
}

internal record LogStep : TransformStep
{
    [Description("A number added first, for data with zeros.")]
    public double Shift { get; init; }

    public override Transform Estimate(ReadOnlySpan<double> values, long start, int? period) => new Power(0, Shift, 1);
}

internal sealed record Log10Step : LogStep
{
    public override Transform Estimate(ReadOnlySpan<double> values, long start, int? period) =>
        new Power(0, Shift, Math.Log(10));
}

internal sealed record SqrtStep : LogStep
{
    public override Transform Estimate(ReadOnlySpan<double> values, long start, int? period) => new SquareRoot(Shift);
}

internal sealed record BoxCoxStep : LogStep
{
    [Description("The power. Left out, it is estimated between 0 and 1.")]
    [Range(-5.0, 5.0)]
    public double? Lambda { get; init; }

    public override Transform Estimate(ReadOnlySpan<double> values, long start, int? period)
    {
        if (Lambda is double lambda)
        {
            return new Power(lambda, Shift, 1);
        }

        // The profile likelihood of a Gaussian AR(1), on a grid of twentieths.
        double[] y = values.ToArray();
        double[] logs = new Power(0, Shift, 1).Apply(y, start);
        int[] rows = [.. Enumerable.Range(1, y.Length - 1).Where(row => !double.IsNaN(y[row] + y[row - 1]))];
        return Enumerable.Range(0, 21).Select(twentieths => new Power(twentieths / 20.0, Shift, 1)).MinBy(power =>
        {
            double[] z = power.Apply(y, start);
            double[] now = [.. rows.Select(row => z[row])], before = [.. rows.Select(row => z[row - 1])];
            double unexplained = now.Variance() * (1 - Math.Pow(Correlation.Pearson(now, before), 2));
            return rows.Length * Math.Log(unexplained) - 2 * (power.Lambda - 1) * rows.Sum(row => logs[row]);
        })!;
    }
}

internal sealed record DiffStep : TransformStep
{
    [Description("How many rows back the difference reaches: 12 for the change over a year of months.")]
    [Range(1, Limits.Lag)]
    public int Lag { get; init; } = 1;

    public override int Memory => Lag;

    public override Transform Estimate(ReadOnlySpan<double> values, long start, int? period) => new Difference(Lag);
}

internal sealed record StandardizeStep : TransformStep
{
    public override Transform Estimate(ReadOnlySpan<double> values, long start, int? period)
    {
        double[] observed = [.. values.ToArray().Where(double.IsFinite)];
        (double mean, double deviation) = ArrayStatistics.MeanStandardDeviation(observed);
        return deviation > 0 ? new Rescale([mean], deviation) : throw new ModelException(
            $"standardize needs values that vary, and these {observed.Length} are all the same");
    }
}

internal sealed record DeseasonStep : TransformStep
{
    [Description("The rows in a season. Left out, it follows from the dates: 12 for months.")]
    [Range(2, Limits.Lag)]
    public int? Period { get; init; }

    [Description("Whether the season is a factor on the level, and not added to it.")]
    public bool Multiplicative { get; init; }

    public override Transform Estimate(ReadOnlySpan<double> values, long start, int? period)
    {
        int length = Period ?? period ?? throw new ModelException(
            "the times show no season. Give one, as in {use: deseason, period: 12}");
        if (Multiplicative && Array.FindIndex(values.ToArray(), value => value <= 0) is >= 0 and int row)
        {
            throw new DomainException(row, FormattableString.Invariant(
                $"is {values[row]}, and a multiplicative season needs positive values. Remove `multiplicative`"));
        }

        return SeasonalEffects.Of(values, start, length, Multiplicative)?.Removal() ?? throw new ModelException(
            $"deseason needs {2 * length} rows in a row without a hole, for period {length}");
    }
}
