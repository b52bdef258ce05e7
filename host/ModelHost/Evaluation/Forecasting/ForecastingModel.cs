using ModelHost.Data;
using ModelHost.Studies;

namespace ModelHost.Evaluation;

/// <summary>A model that is ready to forecast from the end of a series: what a saved model holds.</summary>
/// <param name="Name">The model's name in its study.</param>
/// <param name="Seed">The seed of its forecasts.</param>
/// <param name="Members">The fits whose paths are pooled; one for a plain model.</param>
/// <param name="Series">The data, or their end.</param>
/// <param name="Reading">How the study read its file, and so how to read a newer one.</param>
/// <param name="Horizon">The horizon that its study forecast to, if it did.</param>
internal sealed record ForecastingModel(
    string Name, long Seed, IReadOnlyList<Member> Members, TimeSeries Series, DataOptions Reading, int? Horizon)
{
    /// <summary>The further levels and probabilities that its study asked for.</summary>
    public ForecastFigures Figures { get; init; } = ForecastFigures.None;

    /// <summary>The time of a step.</summary>
    public string TimeAt(int step) => Series.Time.Label(Series.Data.Start + Series.Observed - 1 + step);

    /// <summary>Sums up each target in turn, at each step.</summary>
    public IEnumerable<(Forecast Forecast, IReadOnlyDictionary<string, double?> Figures)> Summarize(PooledPaths paths)
    {
        for (int target = 0; target < Series.Data.TargetCount; target++)
        {
            for (int step = 1; step <= paths.Horizon; step++)
            {
                PredictiveSample sample = paths.At(target, step);
                var forecast = new Forecast(Series.Data.Names[target], step, TimeAt(step), sample.Summarize());
                yield return (forecast, sample.Figures(Figures));
            }
        }
    }

    /// <exception cref="ModelException">A known input is missing, or every path exploded.</exception>
    public PooledPaths Draw(int horizon, Workers workers)
    {
        int origin = Series.Observed - 1;
        try
        {
            MemberForecaster[] forecasters = [.. Members.Select(m => Reaching(m, horizon, workers).On(Series, origin))];
            return new PooledPaths(forecasters, origin, horizon, Seed, workers);
        }
        catch (Exception fault) when (fault is MissingValueException or ExplosionException)
        {
            throw new ModelException(fault.Message, fault);
        }
    }

    /// <summary>The rows that the model was fitted to, for fitting it again.</summary>
    /// <exception cref="ModelException">It lacks them, or its definition.</exception>
    public TimeSeries FittedRows()
    {
        if (Members.Any(member => member.Definition is null))
        {
            throw new ModelException("the model was saved without its definition. Run its study again");
        }

        (long start, int rows) = (Members[0].Start, Members[0].Definition!.Rows);
        return start >= Series.Data.Start && start + rows <= Series.Data.Start + Series.Observed
            ? Series.From(start, rows)
            : throw new ModelException(
                $"they need the rows that the model was fitted to, {Series.Time.Label(start)} to "
                + $"{Series.Time.Label(start + rows - 1)}. Give it a file that holds them, as with --data");
    }

    // A direct or conformal model that was fitted for fewer steps is fitted again, as its study would have.
    private Member Reaching(Member member, int horizon, Workers workers)
    {
        if (!(member.Horizon < horizon))
        {
            return member;
        }

        try
        {
            bool isPooled = member.Calibration is { } calibration && calibration.Model != member.Name;
            var trainer = new Trainer(FittedRows(), Seed, workers) { Horizon = horizon, ForIntervals = !isPooled };
            Member again = trainer.Train(member.Definition!.Plan.Value, ..).Members[0];
            return again with { Weight = member.Weight, Calibration = again.Calibration ?? member.Calibration };
        }
        catch (ModelException fault)
        {
            throw new ModelException($"the steps beyond {member.Horizon} could not be fitted: {fault.Message}", fault);
        }
    }
}
