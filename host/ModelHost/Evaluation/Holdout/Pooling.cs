using ModelHost.Data;
using ModelHost.Numerics;
using ModelHost.Studies;
using ModelHost.Tables;

namespace ModelHost.Evaluation;

/// <summary>
/// Fits the members of a pool to some rows, and has its combiners weigh them. A member that fails is left out, aloud.
/// </summary>
internal sealed class Pooling(Trainer trainer, PoolPlan pool, Range rows)
{
    private readonly List<string> messages = [];
    private readonly List<Finding> findings = [];
    private readonly Dictionary<string, double?> scores = [];

    /// <exception cref="ModelException">No member can be fitted, or a combiner failed.</exception>
    public Training Train()
    {
        (List<FittedMember> fitted, List<Finding> unfitted) = FitMembers();
        if (pool.Screen is { } screen)
        {
            fitted = [.. Combine(screen, fitted).Select(kept => kept.Member)];
            findings.AddRange(unfitted);
        }
        else
        {
            messages.AddRange(unfitted.Select(Cause));
        }

        if (pool.Options.DropRunaways)
        {
            DropRunaways(fitted);
        }

        (FittedMember Member, double Weight)[] kept = Combine(pool.Combiner, fitted);
        double total = kept.Sum(one => one.Weight);
        IEnumerable<Member> members = kept
            .SelectMany(
                one => one.Member.Training.Members.Select(m => m with { Weight = m.Weight * one.Weight / total }))
            .GroupBy(member => (member.Name, member.Calibration?.Model))
            .Select(same => same.First() with { Weight = same.Sum(member => member.Weight) });
        Dictionary<string, double> shares = kept.ToDictionary(one => one.Member.Plan.Name, one => one.Weight / total);
        return new Training([.. members.Where(member => member.Weight > 0)], Fit: null, messages)
        {
            Findings = [.. findings.Select(finding => ("", finding))],
            IsSelection = pool.Screen is not null || kept.Length < fitted.Count,
            Candidates =
            [
                .. pool.Members.Select(plan => new Candidate(ChoiceRow.Member, plan.Name, shares.ContainsKey(plan.Name))
                {
                    Score = scores.GetValueOrDefault(plan.Name),
                    Weight = shares.GetValueOrDefault(plan.Name),
                }),
            ],
        };
    }

    private static string Cause(Finding unfitted) => $"{unfitted.Verdict} was left out: {unfitted.Detail}";

    private (List<FittedMember> Fitted, List<Finding> Unfitted) FitMembers()
    {
        List<FittedMember> fitted = [];
        List<Finding> unfitted = [];
        foreach (ModelPlan plan in pool.Members)
        {
            try
            {
                fitted.Add(new FittedMember(plan, trainer.Train(plan, rows)));
                messages.AddRange(fitted[^1].Training.Messages);
            }
            catch (ModelException fault)
            {
                unfitted.Add(new Finding("left out", plan.Name, null, fault.Message));
            }
        }

        return fitted.Count > 0
            ? (fitted, unfitted)
            : throw new ModelException($"no member could be fitted; {string.Join("; ", unfitted.Select(Cause))}");
    }

    // Gives the members whose weight is positive.
    private (FittedMember Member, double Weight)[] Combine(Choice combiner, List<FittedMember> fitted)
    {
        Combination combination = new PluginCall("combination", pool.Name).Run(seconds: null, trainer.Workers, _ =>
            combiner.Call((ICombiner plugin) => plugin.Combine(new HostedPool(pool, combiner, fitted, trainer, rows))));
        Combinations.Check(combination, fitted.Count, $"{combiner.Plugin}");
        messages.AddRange(combination.Messages);
        findings.AddRange(combination.Findings);
        foreach ((FittedMember member, double? score) in fitted.Zip(combination.Scores))
        {
            scores[member.Plan.Name] = score;
        }

        Choice? variance = combination.VarianceOf is int lender ? fitted[lender].Training.Plan?.Variance : null;
        return
        [
            .. from one in fitted.Zip(combination.Weights)
               where one.Second > 0
               select (variance is null ? one.First : WithVariance(one.First, variance), one.Second),
        ];
    }

    // A member that cannot take the variance keeps its own noise.
    private FittedMember WithVariance(FittedMember fitted, Choice variance)
    {
        Member Lend(Member member)
        {
            FitPlan plan = pool.Fits.First(fit => fit.Name == member.Name);
            try
            {
                return member is { Variance: null, Family: null }
                    ? trainer.TrainWith(variance, plan, rows).Members[0] with { Weight = member.Weight }
                    : member;
            }
            catch (ModelException)
            {
                return member;
            }
        }

        return fitted with { Training = fitted.Training with { Members = [.. fitted.Training.Members.Select(Lend)] } };
    }

    private void DropRunaways(List<FittedMember> fitted)
    {
        string?[] causes = [.. fitted.Select(member => RunawayOf(member.Training))];
        for (int i = fitted.Count - 1; i >= 0 && causes.Contains(null); i--)
        {
            if (causes[i] is { } cause)
            {
                messages.Add($"{fitted[i].Plan.Name} was left out: {cause}");
                fitted.RemoveAt(i);
            }
        }
    }

    private string? RunawayOf(Training training)
    {
        TimeSeries series = trainer.Series;
        (int first, int length) = rows.GetOffsetAndLength(series.Observed);
        int origin = first + length - 1;
        try
        {
            MemberForecaster[] forecasters = [.. training.Members.Select(member => member.On(series, origin))];
            int steps = training.Members.Min(member => member.Steps.Count > 0 ? member.Steps.Count : int.MaxValue);
            steps = Math.Min(steps, pool.Options.Rehearse ?? RunawayLimits.Steps);
            steps = new Holdout(trainer).StepsSeen(forecasters, origin, steps);
            if (steps == 0)
            {
                return null;
            }

            var paths = new PooledPaths(forecasters, origin, steps, trainer.Seed, trainer.Workers);
            double MeanAt(int target, int step) => paths.At(target, step).Summarize().Mean;
            return RunawayCheck.Describe(series.Data.Slice(first, length), MeanAt, steps);
        }
        catch (Exception fault) when (fault is ExplosionException or MissingValueException)
        {
            return (fault as ExplosionException)?.Message;
        }
    }
}
