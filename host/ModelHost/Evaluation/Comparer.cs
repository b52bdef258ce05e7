using ModelHost.Tables;

namespace ModelHost.Evaluation;

/// <summary>Compares the models of one series, per target and step and for the loss averaged over the steps.</summary>
/// <param name="models">The errors of each model that did not fail.</param>
/// <param name="baseline">The name of the model that the others are set against.</param>
/// <param name="horizon">The backtest's horizon.</param>
internal sealed class Comparer(
    IReadOnlyList<(string Name, List<ForecastError> Errors)> models, string baseline, int horizon)
{
    private readonly ILookup<(int Target, int Step), ForecastError>[] cells =
        [.. models.Select(model => model.Errors.ToLookup(error => (error.Target, error.Step)))];

    /// <summary>The loss behind the ranking, which is compared beside the absolute and the squared error.</summary>
    public ForecastLoss RankedBy { get; init; }

    public IEnumerable<Comparison> Compare(int targetCount, RandomSource random, Workers workers)
    {
        (int Target, int? Step, ForecastLoss Loss)[] questions =
        [
            .. from target in Enumerable.Range(0, targetCount)
               from loss in new[] { ForecastLoss.Mae, ForecastLoss.Mse, RankedBy }.Distinct()
               from step in Enumerable.Range(1, horizon).Cast<int?>().Append(null)
               select (target, step, loss),
        ];
        var answers = new Comparison[questions.Length][];
        workers.For(questions.Length, i =>
            answers[i] = Compare(questions[i].Target, questions[i].Step, questions[i].Loss, random.Derive(i)));
        return models.SelectMany((_, model) => answers.Select(answer => answer[model]));
    }

    private static double? Ratio(double loss, double reference) => reference > 0
        ? loss / reference
        : loss == 0
        ? 1
        : null;

    private static bool Has(ForecastLoss loss, List<ForecastError> errors) =>
        loss != ForecastLoss.Crps || errors.Exists(error => error.Crps is not null);

    // The loss at each origin, over some forecasts. Each step weighs the same, however many origins reach it, so
    // that the mean over the origins is the mean over the steps of their scores.
    private static double[] ByOrigin(Dictionary<OriginStep, double> losses, OriginStep[] shared)
    {
        Dictionary<int, int> perStep = shared.CountBy(cell => cell.Step).ToDictionary();
        IGrouping<int, OriginStep>[] origins = [.. shared.GroupBy(cell => cell.Origin).OrderBy(origin => origin.Key)];
        double WeightOf(OriginStep cell) => (double)origins.Length / perStep[cell.Step] / perStep.Count;
        return [.. origins.Select(origin => origin.Sum(cell => WeightOf(cell) * losses[cell]))];
    }

    private Comparison[] Compare(int target, int? step, ForecastLoss loss, RandomSource random)
    {
        Dictionary<OriginStep, double>[] losses = [.. cells.Select(errors => Losses(errors, target, step, loss))];

        // A model that lacks this loss at every origin, as one without paths lacks the CRPS, is no rival in it.
        List<Dictionary<OriginStep, double>> rivals = [.. losses.Where((_, model) => Has(loss, models[model].Errors))];
        OriginStep[] shared =
            [.. rivals.Take(1).SelectMany(first => first.Keys).Where(cell => rivals.All(one => one.ContainsKey(cell)))];
        double[][] onShared = [.. rivals.Select(model => ByOrigin(model, shared))];
        int overlap = step ?? horizon;
        double[]? pValues = rivals.Count > 1 && onShared[0].Length >= DieboldMariano.OriginsNeeded(overlap)
            ? ConfidenceSet.PValues(onShared, overlap, random)
            : null;
        Dictionary<OriginStep, double>? reference = losses.Where((_, i) => models[i].Name == baseline).FirstOrDefault();

        return [.. losses.Select((own, model) =>
        {
            OriginStep[] pair = [.. own.Keys.Where(cell => reference?.ContainsKey(cell) == true)];
            int rival = rivals.IndexOf(own);
            double[] mine = ByOrigin(own, pair), theirs = ByOrigin(reference ?? own, pair);
            return new Comparison(models[model].Name, target, step, loss)
            {
                Count = mine.Length,
                RelativeLoss = mine.Length > 0 ? Ratio(mine.Sum(), theirs.Sum()) : null,
                Test = reference is null ? new(null, null, "the baseline failed")
                    : own == reference ? new(null, null, null)
                    : pair.Length == 0 ? new(null, null, "it shares no such forecast with the baseline")
                    : step is null ? DieboldMariano.TestByCosines(mine, theirs, overlap)
                    : DieboldMariano.Test(mine, theirs, overlap),
                ConfidenceSetPValue = rival < 0 ? null : pValues?[rival],
                SharedLoss = rival >= 0 && shared.Length > 0 ? onShared[rival].Average() : null,
            };
        })];
    }

    // The loss of each forecast of one step, or of all.
    private Dictionary<OriginStep, double> Losses(
        ILookup<(int, int), ForecastError> errors, int target, int? step, ForecastLoss loss)
    {
        IEnumerable<int> steps = step is int one ? [one] : Enumerable.Range(1, horizon);
        IEnumerable<ForecastError> scored = steps.SelectMany(each => errors[(target, each)])
            .Where(error => loss != ForecastLoss.Crps || error.Crps is not null);
        return scored.ToDictionary(
            error => new OriginStep(error.Origin, error.Step),
            error => loss switch
            {
                ForecastLoss.Mae => Math.Abs(error.OfMedian),
                ForecastLoss.Mse => error.OfMean * error.OfMean,
                _ => error.Crps!.Value,
            });
    }

    private readonly record struct OriginStep(int Origin, int Step);
}
