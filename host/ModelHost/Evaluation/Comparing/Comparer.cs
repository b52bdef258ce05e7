namespace ModelHost.Evaluation;

/// <summary>Compares the models of one series, per target and step and for the loss averaged over the steps.</summary>
/// <param name="models">The errors of each model that did not fail.</param>
/// <param name="baseline">The name of the model that the others are set against.</param>
/// <param name="horizon">The backtest's horizon.</param>
/// <param name="every">The rows from one origin to the next.</param>
internal sealed class Comparer(
    IReadOnlyList<(string Name, List<ForecastError> Errors)> models, string baseline, int horizon, int every)
{
    private readonly int[] origins = OriginsOf(models);

    /// <summary>Forecasts of a step share no shock when they are this many origins apart.</summary>
    public static int Overlap(int step, int every) => 1 + (step - 1) / every;

    public IEnumerable<Comparison> Compare(
        int targetCount, IReadOnlyList<int> scores, RandomSource random, Workers workers)
    {
        List<Question> questions = [];
        for (int target = 0; target < targetCount; target++)
        {
            List<ForecastError>[] errors = [.. models.Select(model => model.Errors.FindAll(e => e.Target == target))];
            foreach (int score in scores)
            {
                LossTable[] tables = Array.ConvertAll(errors, own => new LossTable(own, origins, horizon, score));

                // A model that lacks this loss at every origin, as one without paths lacks the CRPS, is no rival in it.
                List<LossTable> rivals = [.. tables.Where((_, model) => Has(score, models[model].Errors))];
                for (int step = 1; step <= horizon + 1; step++)
                {
                    questions.Add(new Question(target, step <= horizon ? step : null, score, tables, rivals));
                }
            }
        }

        var answers = new Comparison[questions.Count][];
        workers.For(questions.Count, i => answers[i] = Compare(questions[i], random.Derive(i)));
        return models.SelectMany((_, model) => answers.Select(answer => answer[model]));
    }

    private static int[] OriginsOf(IReadOnlyList<(string Name, List<ForecastError> Errors)> models)
    {
        HashSet<int> origins = [];
        foreach ((_, List<ForecastError> errors) in models)
        {
            errors.ForEach(error => origins.Add(error.Origin));
        }

        return [.. origins.Order()];
    }

    private static double? Ratio(double loss, double reference) =>
        reference > 0 && loss >= 0 ? loss / reference : loss == reference ? 1 : null;

    private static bool Has(int score, List<ForecastError> errors) =>
        errors.Exists(error => !double.IsNaN(error.Losses[score]));

    private Comparison[] Compare(Question question, RandomSource random)
    {
        (int target, int? step, int score, LossTable[] tables, List<LossTable> rivals) = question;
        List<int> shared = LossTable.Shared(rivals, step);
        List<double[]> onShared = rivals.ConvertAll(model => model.ByOrigin(shared));
        int overlap = Overlap(step ?? horizon, every);
        double[]? pValues = rivals.Count > 1 && onShared[0].Length >= DieboldMariano.OriginsNeeded(overlap)
            ? ConfidenceSet.PValues(onShared, overlap, random)
            : null;
        LossTable? reference = tables.Where((_, i) => models[i].Name == baseline).FirstOrDefault();

        return [.. tables.Select((own, model) =>
        {
            List<int> pair = reference is null ? [] : LossTable.Shared([own, reference], step);
            int rival = rivals.IndexOf(own);
            double[] mine = own.ByOrigin(pair), theirs = (reference ?? own).ByOrigin(pair);
            return new Comparison(models[model].Name, target, step, score)
            {
                Count = mine.Length,
                RelativeLoss = mine.Length > 0 ? Ratio(mine.Sum(), theirs.Sum()) : null,
                Test = reference is null ? new(null, null, "the baseline failed")
                    : own == reference ? new(null, null, null)
                    : pair.Count == 0 ? new(null, null, "it shares no such forecast with the baseline")
                    : step is null ? DieboldMariano.TestByCosines(mine, theirs, overlap)
                    : DieboldMariano.Test(mine, theirs, overlap),
                ConfidenceSetPValue = rival < 0 ? null : pValues?[rival],
                SharedLoss = rival >= 0 && shared.Count > 0 ? onShared[rival].Average() : null,
            };
        })];
    }

    /// <summary>One loss of one target, at a step or over all steps, with each model's table of it.</summary>
    private sealed record Question(int Target, int? Step, int Score, LossTable[] Tables, List<LossTable> Rivals);
}
