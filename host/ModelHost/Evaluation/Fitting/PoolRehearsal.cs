using ModelHost.Data;
using ModelHost.Studies;
using static System.FormattableString;

namespace ModelHost.Evaluation;

/// <summary>A member of a pool, fitted to the pool's rows.</summary>
internal sealed record FittedMember(ModelPlan Plan, Training Training);

/// <summary>Chooses the members and the variance of a pool with <c>rehearse</c>, from the rows being fitted.</summary>
internal sealed class PoolRehearsal(PoolPlan pool, Range rows, TimeSeries series, long seed, Workers workers)
{
    /// <summary>The checks of the findings on a member that joined, and on one that did not.</summary>
    public const string Joined = "joined", LeftOut = "left out";

    /// <summary>What was chosen, and why.</summary>
    public List<Finding> Findings { get; } = [];

    public List<FittedMember> Choose(List<FittedMember> fitted, Trainer trainer)
    {
        var rehearsal = new Rehearsal(series, rows, pool.Options.Rehearse!.Value, seed, workers);
        double?[] losses = rehearsal.Losses([.. fitted.Select(member => member.Plan)]);
        RehearsalScore[] scores = PoolSelection.Relative(
            [.. fitted.Zip(losses, (member, loss) => new RehearsalScore(pool.StandingOf(member.Plan), loss))]);
        int[] kept = pool.Options.Keep == PoolKeep.Best
            ? PoolSelection.Best(scores)
            : PoolSelection.Supported(scores, rehearsal.Held);
        Findings.AddRange(scores.Select((score, i) => new Finding(
            kept.Contains(i) ? Joined : LeftOut,
            fitted[i].Plan.Name,
            score.Loss,
            score.Loss is double loss
                ? Invariant($"On the last {rehearsal.Held} rows, its error was {loss:0.00} times the reference's.")
                : "It could not be rehearsed.")));

        Choice? variance = SupportedVariance(fitted);
        return [.. kept.Select(i => variance is null ? fitted[i] : WithVariance(fitted[i], variance, trainer))];
    }

    private Choice? SupportedVariance(List<FittedMember> fitted)
    {
        bool IsNamed(FittedMember member) =>
            pool.Options.VarianceOf is { } name && PoolSection.IsWithin(member.Plan.Name, name);
        if (fitted.Find(IsNamed) is not (FitPlan { Variance: { } variance } plan, { Fit: { } fit }))
        {
            return null;
        }

        (int first, int length) = rows.GetOffsetAndLength(series.Observed);
        try
        {
            var fitter = new ModelFitter(plan, series, seed, origin: first + length - 1);
            double gain = VarianceRehearsal.Gain(fit.Residuals, variance, fitter, workers);
            bool isSupported = gain > VarianceRehearsal.Support;
            Findings.Add(new Finding(
                "variance",
                isSupported ? variance.Name : VarianceChoice.Constant,
                double.IsFinite(gain) ? gain : null,
                $"The gain in log likelihood from the variance of {plan.Name}, on its last quarter of residuals."));
            return isSupported ? variance : null;
        }
        catch (ModelException fault)
        {
            Findings.Add(new Finding("variance", VarianceChoice.Constant, null, fault.Message));
            return null;
        }
    }

    // A member that cannot take the variance keeps its own noise.
    private FittedMember WithVariance(FittedMember fitted, Choice variance, Trainer trainer)
    {
        Member Lend(Member member)
        {
            FitPlan plan = pool.Fits.First(fit => fit.Name == member.Name);
            try
            {
                return plan.Variance is null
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
}
