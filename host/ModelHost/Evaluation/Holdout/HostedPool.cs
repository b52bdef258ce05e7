using ModelHost.Studies;

namespace ModelHost.Evaluation;

/// <summary>A member of a pool, fitted to the pool's rows.</summary>
internal sealed record FittedMember(ModelPlan Plan, Training Training);

/// <summary>A pool as its combiner sees it. It checks what the combiner asks for.</summary>
internal sealed class HostedPool : Pool
{
    private readonly PoolPlan plan;
    private readonly Choice combiner;
    private readonly IReadOnlyList<FittedMember> members;
    private readonly Trainer trainer;
    private readonly int first;

    public HostedPool(PoolPlan plan, Choice combiner, IReadOnlyList<FittedMember> members, Trainer trainer, Range rows)
    {
        (this.plan, this.combiner, this.members) = (plan, combiner, members);
        this.trainer = trainer with { ForIntervals = false };
        (first, int length) = rows.GetOffsetAndLength(trainer.Series.Observed);
        Members = [.. members.Select(member => member.Plan.Name)];
        Data = trainer.Series.Data.Slice(first, length);
        Random = RandomStreams.For(trainer.Seed, trainer.Series, plan.Name, combiner.Name, Origin);
    }

    public override IReadOnlyList<string> Members { get; }

    public override Frame Data { get; }

    public override RandomSource Random { get; }

    private int Origin => first + Data.Length - 1;

    public override IReadOnlyList<int> Named(string name) => plan.Members.Any(member => member.IsWithin(name))
        ? [.. Enumerable.Range(0, members.Count).Where(member => members[member].Plan.IsWithin(name))]
        : throw new ModelException(
            $"{combiner.Plugin}: {Spelling.Unknown("member", name, plan.Members.Select(member => member.Name))}");

    public override IReadOnlyList<HeldOutForecasts> HoldOut(HoldoutRequest request)
    {
        if (request.Horizon < 1 || request.Every < 1)
        {
            throw new ModelException($"{combiner.Plugin} asked for a Horizon or an Every that is not positive");
        }

        Fold fold = Folds.Of(Checked(request.Split, Data.Length), first, request.Horizon, request.Every);
        HeldOutForecast Judge(PredictiveSample forecast, ForecastCell cell) => Summarize(forecast, cell, request.Score);
        return Array.ConvertAll(
            new Holdout(trainer) { Mirrored = request.Mirrored }
                .Compare([.. members.Select(member => member.Plan)], [fold], Judge, request.Aligned),
            trial => new HeldOutForecasts([.. trial.Forecasts.Select(forecast => forecast.Value)], trial.Fault)
            {
                HasExploded = trial.Fault == Holdout.Explosion,
            });
    }

    public override IReadOnlyList<HeldOutScales> HoldOutVariance(int member, Func<int, Split> split)
    {
        if (members[member].Training is not { Plan.Variance: not null, Fit.Residuals.Sample.Count: int count } model)
        {
            return [];
        }

        Split rows = Checked(split(count), count);
        return rows.Held[0] > rows.Fit[^1]
            ? new Holdout(trainer).Scales(model, Origin, rows)
            : throw new ModelException($"{combiner.Plugin} held out residuals that do not follow the fitted ones");
    }

    private Split Checked(Split split, int count) => Splits.Checked(split, count, $"the split of {combiner.Plugin}");

    private HeldOutForecast Summarize(PredictiveSample forecast, ForecastCell cell, IScore? score)
    {
        int row = cell.Origin + cell.Step - first;
        double actual = Data[cell.Target].Span[row];
        Prediction paths = forecast.Prediction;
        return new HeldOutForecast(cell.Target, row, cell.Step, actual, paths.Mean, paths.Median)
        {
            Loss = score?.Loss(paths, actual),
        };
    }
}
