using ModelHost.Data;
using ModelHost.Studies;

namespace ModelHost.Evaluation;

/// <summary>
/// Fits the members of a <c>combine</c> model and weighs them. A member that fails is left out, aloud.
/// </summary>
internal sealed class Pooling(Trainer trainer, TimeSeries series, long seed, Workers workers)
{
    private const int MostOrigins = 48;
    private const int ValidationHorizon = 3;

    public Training Train(PoolPlan pool, Range rows)
    {
        List<string> messages = [];
        List<FittedMember> fitted = [];
        List<Finding> unfitted = [], findings = [];
        foreach (ModelPlan plan in pool.Members)
        {
            try
            {
                fitted.Add(new FittedMember(plan, trainer.Train(plan, rows)));
                messages.AddRange(fitted[^1].Training.Messages);
            }
            catch (ModelException fault)
            {
                unfitted.Add(new Finding(PoolRehearsal.LeftOut, plan.Name, null, fault.Message));
            }
        }

        string[] causes = [.. unfitted.Select(member => $"{member.Verdict} was left out: {member.Detail}")];
        if (fitted.Count == 0)
        {
            throw new ModelException($"no member could be fitted; {string.Join("; ", causes)}");
        }

        if (pool.Options.Rehearse is null)
        {
            messages.AddRange(causes);
        }
        else
        {
            var rehearsal = new PoolRehearsal(pool, rows, series, seed, workers);
            fitted = rehearsal.Choose(fitted, trainer);
            findings.AddRange([.. rehearsal.Findings, .. unfitted]);
        }

        if (pool.Options.DropRunaways)
        {
            DropRunaways(fitted, rows, messages);
        }

        double[] weights = pool.Options.Weights == PoolWeights.Errors
            ? FromErrors([.. fitted.Select(member => member.Plan)], rows, messages)
            : [.. fitted.Select(_ => 1.0)];
        double total = weights.Sum();
        IEnumerable<Member> members = fitted.Zip(weights)
            .SelectMany(
                one => one.First.Training.Members.Select(m => m with { Weight = m.Weight * one.Second / total }))
            .GroupBy(member => member.Name)
            .Select(same => same.First() with { Weight = same.Sum(member => member.Weight) });
        return new Training([.. members.Where(member => member.Weight > 0)], Fit: null, messages)
        {
            Findings = [.. findings.Select(finding => ("", finding))],
        };
    }

    private void DropRunaways(List<FittedMember> fitted, Range rows, List<string> messages)
    {
        string?[] causes = [.. fitted.Select(member => RunawayOf(member.Training, rows))];
        for (int i = fitted.Count - 1; i >= 0 && causes.Contains(null); i--)
        {
            if (causes[i] is { } cause)
            {
                messages.Add($"{fitted[i].Plan.Name} was left out: {cause}");
                fitted.RemoveAt(i);
            }
        }
    }

    private string? RunawayOf(Training training, Range rows)
    {
        (int first, int length) = rows.GetOffsetAndLength(series.Observed);
        int origin = first + length - 1;
        try
        {
            MemberForecaster[] forecasters = [.. training.Members.Select(member => member.On(series, origin))];
            var paths = new PooledPaths(forecasters, origin, RunawayCheck.Steps, seed, workers);
            return RunawayCheck.Describe(
                series.Data.Slice(first, length), (target, step) =>
                    paths.At(target, step).Summarize().Mean, RunawayCheck.Steps);
        }
        catch (Exception fault) when (fault is ExplosionException or MissingValueException)
        {
            return (fault as ExplosionException)?.Message;
        }
    }

    // Bates and Granger's weights, inverse to the mean squared error. Residuals would favour whoever overfits, so the
    // members are fitted again without the last fifth of the rows, and forecast it.
    private double[] FromErrors(ModelPlan[] plans, Range rows, List<string> messages)
    {
        (int first, int length) = rows.GetOffsetAndLength(series.Observed);
        int held = Math.Clamp(length / 5, 1, MostOrigins);
        var fold = new Fold(first..(first + length - held), first + length - held - 1, held);
        TimeSeries past = series with { Observed = first + length };
        double[] weights = new double[plans.Length];
        foreach ((int index, ModelPlan plan) in plans.Index())
        {
            try
            {
                Training trial = new Trainer(series, seed, workers) { ForIntervals = false }.Train(plan, fold.Rows);
                FoldResult result = new Backtest(past, ValidationHorizon, seed).Run(trial.Members, fold, workers);
                double logError = result.Forecasts.GroupBy(forecast => forecast.Error.Target)
                    .Select(target => Math.Log(target.Average(forecast => Math.Pow(forecast.Error.OfMean, 2)) + 1e-200))
                    .DefaultIfEmpty(double.PositiveInfinity)
                    .Average();
                weights[index] = Math.Exp(-logError);
            }
            catch (ModelException fault)
            {
                messages.Add($"{plan.Name} has no errors to be weighed by: {fault.Message}");
            }
        }

        if (weights.Sum() > 0)
        {
            return weights;
        }

        messages.Add("the weights are equal, since no member could forecast the held-out rows");
        return [.. plans.Select(_ => 1.0)];
    }
}
