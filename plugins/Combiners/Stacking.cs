using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ModelHost.Combiners;

public sealed record StackingOptions : PluginOptions
{
    [Description("The share of the rows, at their end, that is held out.")]
    [Range(0.0, 1.0, MinimumIsExclusive = true, MaximumIsExclusive = true)]
    public double Share { get; init; } = 0.25;

    [Description("The held-out rows are forecast 1 to this many steps ahead.")]
    [Range(1, 1000)]
    public int Horizon { get; init; } = 1;
}

/// <summary>
/// Breiman's (1996) stacked regression, with weights that sum to 1. Unlike weights from each member's own error, these
/// allow for how the members err together, so a copy of a member adds nothing.
/// </summary>
[Combiner("stacking", "The weights, none negative, whose pooled mean has the least held-out squared error.")]
public sealed class Stacking(StackingOptions options) : ICombiner
{
    public Combination Combine(Pool pool)
    {
        int rows = pool.Data.Length, held = Math.Max(1, (int)(options.Share * rows));
        IReadOnlyList<HeldOutForecasts> members =
            pool.HoldOut(new HoldoutRequest(Split.At(0, rows - held, rows)) { Horizon = options.Horizon });
        string[] messages = [.. Unscored.Messages(pool, members)];
        int[] scored = [.. Enumerable.Range(0, members.Count).Where(member => members[member].Forecasts.Count > 0)];
        if (scored.Length == 0)
        {
            return Unscored.Equally(pool, messages);
        }

        double[][] errors = RelativeErrors([.. scored.Select(member => members[member].Forecasts)]);
        double[] weights = new double[members.Count];
        double?[] scores = new double?[members.Count];
        foreach ((int index, double weight) in ConvexLeastSquares.Weights(errors).Index())
        {
            weights[scored[index]] = weight;
            scores[scored[index]] = errors[index].Average(error => error * error);
        }

        return new Combination(weights) { Scores = scores, Messages = messages };
    }

    // Each target's errors are over the root mean square of the best member's, so that units cannot sway the weights.
    private static double[][] RelativeErrors(IReadOnlyList<HeldOutForecast>[] members)
    {
        Dictionary<int, double> units = members
            .SelectMany(member => member.GroupBy(one => one.Target, one => Math.Pow(one.Mean - one.Actual, 2)))
            .GroupBy(target => target.Key, target => Math.Sqrt(target.Average()))
            .ToDictionary(target => target.Key, target => target.Where(size => size > 0).DefaultIfEmpty(1).Min());
        return Array.ConvertAll(
            members, member => member.Select(one => (one.Mean - one.Actual) / units[one.Target]).ToArray());
    }
}
