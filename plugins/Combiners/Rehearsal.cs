using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using ModelHost.Numerics;
using static System.FormattableString;

namespace ModelHost.Combiners;

/// <summary>Which members a rehearsal keeps.</summary>
public enum RehearsalKeep
{
    /// <summary>All but the clear losers.</summary>
    Supported,

    /// <summary>Only the best.</summary>
    Best,
}

public sealed record RehearsalOptions : PluginOptions
{
    [Description("The held-out rows are forecast 1 to this many steps ahead.")]
    [Range(1, int.MaxValue)]
    public int Horizon { get; init; } = 1;

    [Description("Which members to keep: all that the rehearsal supports, or only the best.")]
    public RehearsalKeep Keep { get; init; }

    [Description("Members that stay unless the rehearsal is long enough to show them clearly worse.")]
    public IReadOnlyList<string> Favour { get; init; } = [];

    [Description("Members that join only if the rehearsal shows them as good as the best of the others.")]
    public IReadOnlyList<string> Doubt { get; init; } = [];

    [Description("A member whose variance is given to all that have none, if the rehearsal supports it.")]
    public string? VarianceOf { get; init; }

    public override IEnumerable<OptionFault> Validate() =>
        from name in Favour.Intersect(Doubt)
        select new OptionFault(nameof(Doubt), $"'{name}' is in `favour` too. Remove it from one of them");
}

/// <summary>Holdout validation: each member is fitted to the first three quarters of the rows.</summary>
[Combiner("rehearsal", "Keeps the members that forecast the last quarter of the rows well, with equal weights.")]
public sealed class Rehearsal(RehearsalOptions options) : ICombiner
{
    public Combination Combine(Pool pool)
    {
        var rehearsal = RehearsalRows.Of(pool.Data.Length);
        int held = rehearsal.Held;
        int[] favoured = [.. options.Favour.SelectMany(pool.Named)];
        int[] doubted = [.. options.Doubt.SelectMany(pool.Named)];
        PoolStanding StandingOf(int member) => favoured.Contains(member) ? PoolStanding.Favoured
            : doubted.Contains(member) ? PoolStanding.Doubted
            : PoolStanding.Ordinary;

        RehearsalScore[] scores = PoolSelection.Relative(
            [.. Losses(pool, rehearsal).Select((loss, member) => new RehearsalScore(StandingOf(member), loss))]);
        int[] kept =
            options.Keep == RehearsalKeep.Best ? PoolSelection.Best(scores) : PoolSelection.Supported(scores, held);
        IEnumerable<Finding> verdicts = scores.Select((score, member) => new Finding(
            kept.Contains(member) ? "joined" : "left out",
            pool.Members[member],
            FiniteLoss(score),
            score.Loss switch
            {
                null => "It could not be rehearsed.",
                double.PositiveInfinity => "Its forecasts ran away in the rehearsal.",
                double loss => Invariant($"On the last {held} rows, its error was {loss:0.00} times the reference's."),
            }));

        int? lender = options.VarianceOf is { } name && pool.Named(name) is [int first, ..] ? first : null;
        (bool isSupported, Finding? variance) = lender is int one ? VarianceRehearsal.Of(pool, one) : default;
        return new Combination([.. scores.Select((_, member) => kept.Contains(member) ? 1.0 : 0)])
        {
            Scores = [.. scores.Select(FiniteLoss)],
            VarianceOf = isSupported ? lender : null,
            Findings = variance is null ? [.. verdicts] : [.. verdicts, variance],
        };
    }

    private static double? FiniteLoss(RehearsalScore score) => score.Loss < double.PositiveInfinity ? score.Loss : null;

    // With several targets it is the geometric mean of their mean losses, which no one's units can sway.
    private static double? MeanLoss(IEnumerable<HeldOutForecast> forecasts) => forecasts
        .GroupBy(forecast => forecast.Target)
        .Average(target => (double?)Math.Log(target.Average(forecast => forecast.Loss!.Value))) is double log
            ? Math.Exp(log)
            : null;

    // Each member's loss: null if it could not be rehearsed, and infinite if any of its forecasts ran away.
    private IEnumerable<double?> Losses(Pool pool, RehearsalRows rehearsal)
    {
        (int first, int held, int end) = rehearsal;
        if (held == 0)
        {
            return pool.Members.Select(_ => (double?)null);
        }

        int horizon = Math.Min(options.Horizon, held);
        Frame rows = pool.Data.Slice(first, end - first);
        var request = new HoldoutRequest(rehearsal.Split)
        {
            Horizon = horizon,
            Mirrored = true,
            Score = new RehearsalLoss(rows),
            Every = rehearsal.Spacing(horizon),
        };

        Func<int, int, bool> isScored = rehearsal.ScoredIn(pool.Data);
        RunawayLimits[] limits = [.. Enumerable.Range(0, rows.TargetCount).Select(i => RunawayLimits.Of(rows[i].Span))];
        bool RunsAway(HeldOutForecast one) => limits[one.Target].ArePassedBy(one.Mean, one.Step);
        return pool.HoldOut(request).Select(member => member.HasExploded || member.Forecasts.Any(RunsAway)
            ? double.PositiveInfinity
            : MeanLoss(member.Forecasts.Where(one => isScored(one.Target, one.Row))));
    }
}
