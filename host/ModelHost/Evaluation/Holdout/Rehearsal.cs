using ModelHost.Data;
using ModelHost.Studies;
using ModelHost.Transforms;

namespace ModelHost.Evaluation;

/// <summary>
/// Tries models on the rows that a pool is fitted to. Each is fitted to the first three quarters of them, and
/// forecasts the rest.
/// </summary>
internal sealed class Rehearsal
{
    private const int MostHeld = 200;

    // A huge series is rehearsed as quickly as a large one, and a long horizon as a short one.
    private const int MostRows = 3000, MostForecasts = 600, LeastOrigins = 12;

    private readonly TimeSeries series;
    private readonly long seed;
    private readonly Workers workers;
    private readonly int first, end, horizon;

    public Rehearsal(TimeSeries series, Range rows, int steps, long seed, Workers workers)
    {
        (this.series, this.seed, this.workers) = (series, seed, workers);
        (int offset, int length) = rows.GetOffsetAndLength(series.Observed);
        end = offset + length;
        first = Math.Max(offset, end - MostRows);
        Held = Math.Min(length / 4, MostHeld);
        horizon = Math.Min(steps, Held);
    }

    /// <summary>How many of the last rows are forecast.</summary>
    public int Held { get; }

    // Forecasts from neighbouring origins err alike, so little is lost by thinning them.
    private int Stride => 1 + Math.Min((Held * horizon - 1) / MostForecasts, Held / LeastOrigins);

    /// <summary>
    /// Each model's mean absolute error on the forecasts that all made, or null if it made none. With several targets
    /// it is the geometric mean, which no one's units can sway.
    /// </summary>
    public double?[] Losses(IReadOnlyList<ModelPlan> plans)
    {
        double[][] actuals = [.. Enumerable.Range(0, series.Data.TargetCount).Select(Actuals)];
        var errors = new Dictionary<ForecastKey, double>[plans.Count];
        workers.For(plans.Count, i => errors[i] = Errors(plans[i], actuals));

        Dictionary<ForecastKey, double>[] scored = Array.FindAll(errors, own => own.Count > 0);
        IGrouping<int, ForecastKey>[] shared =
        [
            .. scored.Take(1).SelectMany(own => own.Keys)
                .Where(cell => Array.TrueForAll(scored, own => own.ContainsKey(cell)))
                .GroupBy(cell => cell.Target),
        ];
        return Array.ConvertAll(errors, own => own.Count > 0 && shared.Length > 0
            ? Math.Exp(shared.Average(target => Math.Log(target.Average(cell => own[cell]))))
            : (double?)null);
    }

    // A wild value would swamp every model's errors alike, so it is not scored.
    private double[] Actuals(int target)
    {
        double[] values = series.Data[target][first..end].ToArray();
        double[] cleaned = new CleanStep().Estimate(values, 0, null).Apply(values, 0);
        bool IsSound(int row) => values[row] == cleaned[row] && !series.Interpolated.Contains(first + row);
        return [.. values.Select((value, row) => IsSound(row) ? value : double.NaN)];
    }

    private Dictionary<ForecastKey, double> Errors(ModelPlan plan, double[][] actuals)
    {
        Dictionary<ForecastKey, double> errors = [];
        if (Held == 0)
        {
            return errors;
        }

        try
        {
            var trainer = new Trainer(series, seed, workers) { ForIntervals = false };
            Training trial = trainer.Train(plan, first..(end - Held));
            MemberForecaster[] forecasters =
                [.. trial.Members.Select(member => MirroredPaths.For(member).On(series, end - 2))];
            for (int origin = end - Held - 1; origin < end - 1; origin += Stride)
            {
                AddErrors(errors, forecasters, origin, actuals);
            }

            return errors;
        }
        catch (Exception fault) when (fault is ModelException or ExplosionException)
        {
            // Too few rows to rehearse on may still be enough to fit.
            return [];
        }
    }

    private void AddErrors(
        Dictionary<ForecastKey, double> errors, MemberForecaster[] members, int origin, double[][] actuals)
    {
        if (series.Interpolated.Contains(origin))
        {
            return;
        }

        PooledPaths paths;
        try
        {
            paths = new PooledPaths(members, origin, Math.Min(horizon, end - 1 - origin), seed, workers);
        }
        catch (MissingValueException)
        {
            return;
        }

        for (int target = 0; target < actuals.Length; target++)
        {
            for (int step = 1; step <= paths.Horizon; step++)
            {
                if (actuals[target][origin + step - first] is double actual && !double.IsNaN(actual))
                {
                    // With rounding error added, exact forecasts tie.
                    double error = Math.Abs(paths.At(target, step).Summarize().Median - actual);
                    errors[new ForecastKey(target, origin, step)] = error + 1e-12 * Math.Abs(actual) + 1e-300;
                }
            }
        }
    }

    private readonly record struct ForecastKey(int Target, int Origin, int Step);
}
