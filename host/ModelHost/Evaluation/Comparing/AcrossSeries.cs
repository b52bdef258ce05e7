namespace ModelHost.Evaluation;

/// <summary>A model against the baseline, on the series where both have a score.</summary>
/// <param name="Count">Those series.</param>
/// <param name="Wins">Those in which its score is lower.</param>
/// <param name="Losses">Those in which it is higher.</param>
/// <param name="Relative">The geometric mean of its score over the baseline's, where both are positive.</param>
/// <param name="PValue">Wilcoxon's; null for the baseline itself.</param>
internal sealed record PairedRecord(int Count, int Wins, int Losses, double? Relative, double? PValue);

/// <summary>Compares models by one score over many series, each of which counts once.</summary>
/// <param name="models">The models' names.</param>
internal sealed class AcrossSeries(IReadOnlyList<string> models)
{
    // Two routes to the same forecast differ by rounding, which must be neither a win nor a loss.
    private const double Rounding = 1e-9;

    private readonly List<double[]> scores = [];

    /// <summary>Takes one series.</summary>
    public void Add(Func<string, double?> scoreOf)
    {
        double[] own = [.. models.Select(model => scoreOf(model) ?? double.NaN)];
        scores.Add(Array.ConvertAll(
            own, score => own.FirstOrDefault(other => Math.Abs(other - score) <= Rounding * Math.Abs(score), score)));
    }

    public IEnumerable<double> ScoresOf(string model)
    {
        int index = IndexOf(model);
        return scores.Select(series => series[index]).Where(double.IsFinite);
    }

    public PairedRecord Compare(string model, string baseline)
    {
        (int own, int other) = (IndexOf(model), IndexOf(baseline));
        double[][] both = [.. scores.Where(series => double.IsFinite(series[own] + series[other]))];
        double[] differences = Array.ConvertAll(both, series => series[own] - series[other]);
        double? logRatio = both.Where(series => series[own] > 0 && series[other] > 0)
            .Average(series => (double?)Math.Log(series[own] / series[other]));
        return new PairedRecord(
            both.Length,
            differences.Count(difference => difference < 0),
            differences.Count(difference => difference > 0),
            logRatio is null ? null : Math.Exp(logRatio.Value),
            own == other || both.Length == 0 ? null : SignedRanks.PValue(differences));
    }

    /// <summary>
    /// Ranks the models on the series where all have a score. As in the ranking, one that would cost over half of the
    /// series is left out instead.
    /// </summary>
    /// <returns>The ranks, null unless two models have them, and each model's mean rank.</returns>
    public (MeanRanks? Ranks, Dictionary<string, double> ByModel) Rank()
    {
        List<double[]> shared = scores;
        List<int> ranked = [];
        foreach ((int index, _) in models.Index().OrderByDescending(model => ScoresOf(model.Item).Count()))
        {
            List<double[]> left = shared.FindAll(series => double.IsFinite(series[index]));
            if (left.Count > 0 && 2 * left.Count >= scores.Count)
            {
                ranked.Add(index);
                shared = left;
            }
        }

        MeanRanks? ranks = ranked.Count < 2
            ? null
            : MeanRanks.Of(shared.ConvertAll(series => ranked.Select(model => series[model]).ToArray()));
        return (ranks, ranked.Select(model => models[model]).Zip(ranks?.Means ?? []).ToDictionary());
    }

    private int IndexOf(string model) => models.Index().First(one => one.Item == model).Index;
}
