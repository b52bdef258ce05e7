using ModelHost.Data;
using ModelHost.Plugins;
using ModelHost.Studies;
using ModelHost.Tables;

namespace ModelHost.Evaluation;

/// <summary>
/// Fits the candidate of a tuned model that has the best held-out score, within the rows to be fitted.
/// </summary>
internal sealed class Tuner(Trainer trainer, FitPlan model, Range rows)
{
    private readonly Tuning tuning = model.Tuning!;
    private readonly CheckedScore score = new(model.Tuning!.Score);

    private TimeSeries Series => trainer.Series;

    /// <exception cref="ModelException">No candidate can be scored, or the best cannot be fitted.</exception>
    public Training Train()
    {
        (int first, int length) = rows.GetOffsetAndLength(Series.Observed);
        RandomSource random = RandomStreams.For(trainer.Seed, Series, model.Name, Tuning.Key, first + length - 1);
        Split[] splits = new PluginCall("validation", model.Name)
            .Run(model.TimeLimit, trainer.Workers, _ => tuning.SplitsOf(length, random));
        Fold[] folds = Array.ConvertAll(splits, split => Folds.Of(split, first, tuning.Horizon));

        // Widening a fit's intervals may take five more fits, which a score of the mean or the median would not see.
        var holdout = new Holdout(trainer with { ForIntervals = ReadsSpread() });
        ModelPlan[] plans = [.. tuning.Candidates.Select(candidate => candidate.Plan)];
        HeldOut<double>[] trials = CallLog.For("tuning", () => holdout.Compare(plans, folds, Loss, aligned: true));
        string[] faults =
        [
            .. from pair in tuning.Candidates.Zip(trials)
               where pair.Second.Fault is not null
               group pair.First.Label by pair.Second.Fault into same
               select $"{Phrase.List([.. same])} could not be scored on held-out rows: {same.Key}",
        ];
        if (trials.All(trial => trial.Fault is not null))
        {
            throw new ModelException($"`tune` has no candidate left; {string.Join("; ", faults)}");
        }

        double?[] scores = Array.ConvertAll(trials, trial => Summarize(trial, Series.Data.Slice(first, length)));
        int best = Best(scores);
        Training chosen = trainer.Train(tuning.Candidates[best].Plan, rows);
        return chosen with
        {
            Messages = [.. chosen.Messages, .. faults],
            IsSelection = true,
            Candidates =
            [
                .. tuning.Candidates.Select((candidate, i) =>
                    new Candidate(ChoiceRow.Tuned, candidate.Label, Chosen: i == best) { Score = scores[i] }),
                .. chosen.Candidates,
            ],
        };
    }

    // The first, of those that only rounding tells apart.
    private static int Best(double?[] scores)
    {
        double least = scores.Min()!.Value;
        return Array.FindIndex(scores, score => least.Equals(score) || score - least <= 1e-9 * Math.Abs(least));
    }

    private bool ReadsSpread() => score.Loss(new Prediction(2, 2, new Dictionary<double, Interval>()), 1) is null;

    private double Loss(PredictiveSample forecast, ForecastCell cell) =>
        score.Loss(forecast.Prediction, Series.Data[cell.Target].Span[cell.Origin + cell.Step])
        ?? throw new ModelException($"its forecasts lack what {tuning.Score.Plugin} needs, such as an interval");

    // With several targets it is the geometric mean of their scores, which no one's units can sway.
    private double? Summarize(HeldOut<double> trial, Frame data)
    {
        double[] targets =
        [
            .. from forecast in trial.Forecasts
               group forecast.Value by forecast.Cell.Target into losses
               select score.FromMean(losses.Average(), score.Scale(data[losses.Key]))
                   ?? throw new ModelException($"{tuning.Score.Plugin} has no scale for these rows. Tune by another"),
        ];
        return targets.Length == 0 ? null
            : targets.Length > 1 && targets.Min() > 0 ? Math.Exp(targets.Average(Math.Log))
            : targets.Average();
    }
}
