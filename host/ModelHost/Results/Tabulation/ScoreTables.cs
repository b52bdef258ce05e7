using MathNet.Numerics.Statistics;
using ModelHost.Evaluation;
using ModelHost.Tables;
using static System.FormattableString;

namespace ModelHost.Results;

/// <summary>Sets out one score of a backtest, by step or by series.</summary>
internal sealed class ScoreTables
{
    private const string AllSteps = "all";
    private const double ConfidenceSet = 0.1;

    private readonly RunManifest run;
    private readonly string score;
    private readonly List<Figure> figures;
    private readonly Lazy<Dictionary<(RowKey, int?), ComparisonRow>> comparisons;

    /// <param name="folder">The results.</param>
    /// <param name="run">Their manifest.</param>
    /// <param name="measure">Null for the score that ranks the models.</param>
    /// <param name="place">The folder, for a fault.</param>
    /// <exception cref="InputException">There is no backtest, or it has no such score.</exception>
    public ScoreTables(ResultFolder folder, RunManifest run, string? measure, Place place)
    {
        string[] known = [.. folder.Read<ScoreRow>().Take(1).SelectMany(row => row.Scores.Keys)];
        string name = measure ?? folder.Read<RankingRow>().FirstOrDefault()?.Criterion ?? "";
        this.run = run;
        score = known.Length == 0
            ? throw new InputException(place, "this table is of a backtest's scores. Add a `backtest` to the study")
            : known.Contains(name) ? name
            : known.Where(column => column.StartsWith($"{name}(", StringComparison.Ordinal)).ToList() is [string only]
            ? only
            : throw new InputException(place, Spelling.Unknown("score", name, known));
        figures =
        [
            .. from row in folder.Read<ScoreRow>()
               where row.Scores[score] is not null
               select new Figure(row.Key, row.Step, row.Scores[score]!.Value),
        ];
        if (figures.Count == 0)
        {
            throw new InputException(place, $"no model has a value of '{score}'");
        }

        comparisons = new(() => folder.Read<ComparisonRow>()
            .Where(row => row.Loss == ScoreColumns.LossOf(score))
            .ToDictionary(row => (row.Key, row.Step)));

        // The scores that are compared are those that are best when lowest.
        IsLoss = score == ScoreColumns.Crps || comparisons.Value.Count > 0;
    }

    private bool IsLoss { get; }

    private string Steps =>
        figures.Max(figure => figure.Step) is > 1 and int last ? Invariant($"steps 1 to {last}") : "step 1";

    private string ByDieboldMariano =>
        $"A dagger marks a difference from {run.Baseline} at 5% by the Diebold-Mariano test.";

    /// <summary>Models by steps, with a last column for the mean over the steps.</summary>
    public MeasureTable ByStep()
    {
        int horizon = figures.Max(figure => figure.Step);
        int?[] steps = [.. Enumerable.Range(1, horizon).Cast<int?>(), .. horizon > 1 ? [null] : Array.Empty<int?>()];
        bool isOne = run.Data.SeriesCount == 1;
        int count = run.Data.SeriesCount / Math.Max(1, run.Scenarios.Count);
        ILookup<(string Scenario, string Variable), Figure> cases =
            figures.ToLookup(figure => (ScenarioOf(figure.Key.Series), figure.Key.Variable));
        return new MeasureTable(
            "model",
            [
                .. from scenario in cases.Select(one => one.Key.Scenario).Distinct()
                   from step in steps
                   select new MeasureColumn(NameOf(scenario, step), NameOf(scenario, step), scenario),
            ],
            [
                .. cases.SelectMany(one => steps.SelectMany(step => isOne
                    ? OfOneSeries([.. one], step, model => (Label(model, one.Key.Variable), NameOf("", step)))
                    : OfManySeries([.. one], step, NameOf(one.Key.Scenario, step)))),
            ])
        {
            Subject = $"{MeasureNames.SpellOut(score)} by the steps ahead" + (isOne ? ""
                : run.Scenarios.Count == 0 ? Invariant($", averaged over {count} series")
                : Invariant($", over {count} replicates, with Monte Carlo errors in brackets")),
            Close = isOne
                ? "Italics are in the 90% model confidence set."
                : "Italics mark a mean rank within Nemenyi's 5% distance of the best mean rank.",
            Dagger = isOne
                ? ByDieboldMariano
                : $"A dagger marks a difference from {run.Baseline} at 5% by Wilcoxon's test across the series.",
        };
    }

    /// <summary>Series by models.</summary>
    public MeasureTable BySeries() => new(
        run.Data.SeriesCount > 1 ? "series" : "variable",
        [.. run.Models.Select(model => new MeasureColumn(model, model))],
        [
            .. from one in figures.GroupBy(figure => (figure.Key.Series, figure.Key.Variable))
               let row = one.Key.Series == "" ? one.Key.Variable : Label(one.Key.Series, one.Key.Variable)
               from cell in OfOneSeries([.. one], step: null, model => (row, model))
               select cell,
        ])
    {
        Subject = $"{MeasureNames.SpellOut(score)} over {Steps}",
        Best = "The best in each row is in bold.",
        Close = "Italics are in the 90% model confidence set.",
        Dagger = ByDieboldMariano,
    };

    private static string NameOf(string scenario, int? step) =>
        (scenario == "" ? "" : $"{scenario}/") + (step is null ? AllSteps : Invariant($"{step}"));

    private static Dictionary<string, double> MeansByModel(IEnumerable<Figure> some, int? step) => some
        .Where(figure => (step ?? figure.Step) == figure.Step)
        .GroupBy(figure => figure.Key.Model)
        .ToDictionary(model => model.Key, model => model.Average(figure => figure.Value));

    private IEnumerable<MeasureCell> OfOneSeries(
        List<Figure> some, int? step, Func<string, (string Row, string Column)> placeOf)
    {
        Dictionary<string, double> means = MeansByModel(some, step);
        double like = Typical(MeansByModel(some, step: null).Values);
        return
            from model in means
            let place = placeOf(model.Key)
            let test = comparisons.Value.GetValueOrDefault((some[0].Key with { Model = model.Key }, step))
            select new MeasureCell(place.Row, place.Column, RoundedEstimate.Like(model.Value, like))
            {
                PValue = test?.DmPValue,
                Placing = PlacingOf(model.Value, means.Values, test?.McsPValue >= ConfidenceSet),
            };
    }

    private IEnumerable<MeasureCell> OfManySeries(List<Figure> some, int? step, string column)
    {
        var across = new AcrossSeries(run.Models);
        foreach (IGrouping<string, Figure> series in some.GroupBy(figure => figure.Key.Series))
        {
            Dictionary<string, double> own = MeansByModel(series, step);
            across.Add(model => own.TryGetValue(model, out double value) ? value : null);
        }

        (MeanRanks? ranks, Dictionary<string, double> rankOf) = across.Rank();
        int most = run.Models.Max(model => across.ScoresOf(model).Count());
        double like = Typical(MeansByModel(some, step: null).Values);

        // A model must not win by failing on the hard series.
        double[] rivals =
            [.. run.Models.Select(across.ScoresOf).Where(own => own.Count() == most).Select(own => own.Mean())];
        return
            from model in run.Models
            let own = across.ScoresOf(model).ToArray()
            where own.Length > 0
            let isClose = rankOf.TryGetValue(model, out double rank)
                && rank - ranks!.Means.Min() <= ranks.CriticalDistance
            let estimate = run.Scenarios.Count > 0 && own.Length > 1
                ? RoundedEstimate.Of(own.Mean(), own.StandardDeviation() / Math.Sqrt(own.Length))
                : RoundedEstimate.Like(own.Mean(), like)
            select new MeasureCell(Label(model, some[0].Key.Variable), column, estimate)
            {
                Count = run.Scenarios.Count > 0 ? own.Length : 0,
                Failed = most - own.Length,
                PValue = IsLoss ? across.Compare(model, run.Baseline!).PValue : null,
                Placing = PlacingOf(own.Length == most ? own.Mean() : double.PositiveInfinity, rivals, isClose),
            };
    }

    private static double Typical(IEnumerable<double> values) => values.Select(Math.Abs).Median();

    private Placing PlacingOf(double value, IEnumerable<double> rivals, bool isClose) => !IsLoss ? Placing.Other
        : run.Models.Count > 1 && value <= rivals.Min() + 1e-12 * Math.Abs(rivals.Min()) ? Placing.Best
        : isClose ? Placing.Close
        : Placing.Other;

    private string ScenarioOf(string series) =>
        run.Scenarios.Count > 1 ? series[..Math.Max(0, series.LastIndexOf('/'))] : "";

    private string Label(string name, string variable) => run.Data.Targets.Count > 1 ? $"{name} {variable}" : name;

    private sealed record Figure(RowKey Key, int Step, double Value);
}
