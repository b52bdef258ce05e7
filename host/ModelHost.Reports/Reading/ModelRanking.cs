using static System.FormattableString;

namespace ModelHost.Reports.Reading;

/// <summary>The models in order of merit.</summary>
internal sealed class ModelRanking
{
    private readonly string baseline;

    public ModelRanking(IEnumerable<RankingRow> table, RunOverview run)
    {
        baseline = run.Baseline;
        List<RankingRow> rows = [.. table];
        Ranked = [.. rows.Where(row => row.Rank is not null).OrderBy(row => row.Rank)];
        Rows = [.. Ranked, .. rows.Where(row => row.Rank is null)];
        Order = [.. Ranked.Select(row => row.Model).Union(run.Models)];
    }

    /// <summary>The rows of ranking.csv that have a rank, best first.</summary>
    public List<RankingRow> Ranked { get; }

    /// <summary>All its rows, the unranked last.</summary>
    public List<RankingRow> Rows { get; }

    /// <summary>Every model's name, best first.</summary>
    public List<string> Order { get; }

    /// <summary>Whether the models are ranked by a backtest, and not by their fit.</summary>
    public bool IsByForecasts => Ranked is [{ Criterion: not (RankingRow.Bic or TruthSummaryRow.MeanError) }, ..];

    /// <summary>Whether they are ranked by their error against the truth of a simulation.</summary>
    public bool IsByTruth => Criterion == TruthSummaryRow.MeanError;

    public string Criterion => Rows.FirstOrDefault()?.Criterion ?? RankingRow.Bic;

    public RankingRow? Of(string model) => Ranked.Find(row => row.Model == model);

    /// <summary>
    /// Picks the models to plot, best first: all of them if they are few. Of many, it takes the baseline, then the best
    /// model for each part of a name (each fitter, each smoother), then the next best, and no fit twice.
    /// </summary>
    public List<string> Feature(List<ModelRow> fits, int most)
    {
        ILookup<string, ModelRow> fitsOf =
            fits.Where(fit => fit.Status is FitStatus.Ok or FitStatus.Unconverged).ToLookup(fit => fit.Model);
        List<string> models = Order.FindAll(fitsOf.Contains);
        if (models.Count <= most)
        {
            return models;
        }

        List<string> distinct = [.. models.DistinctBy(model => Fingerprint(model, fitsOf[model]))];
        IEnumerable<string> novel = distinct
            .SelectMany(model => model.Split('/'))
            .Distinct()
            .Select(part => distinct.First(model => model.Split('/').Contains(part)));
        IEnumerable<string> reference = models.Where(model => IsByForecasts && model == baseline);
        HashSet<string> chosen = [.. reference.Union(novel).Union(distinct).Take(most)];
        return models.FindAll(chosen.Contains);
    }

    /// <summary>
    /// A text that is equal for equal fits, such as those of models that differ only in their forecaster.
    /// </summary>
    private static string Fingerprint(string model, IEnumerable<ModelRow> fits) => string.Concat(
        fits.Select(fit => fit.Df is null ? model : Invariant($"{fit.Df:e5}{fit.ResidualVariance:e5}")));
}
