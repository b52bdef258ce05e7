using ModelHost.Studies;
using ModelHost.Tables;

namespace ModelHost.Results;

/// <summary>What a simulation measures of a model in each replicate.</summary>
/// <param name="Name">Its name in summary-truth.csv.</param>
/// <param name="Ideal">The value that a perfect model has, if there is one.</param>
internal sealed record Measure(string Name, double? Ideal)
{
    /// <summary>Whether lower is better even below the ideal, as for a loss that can be negative.</summary>
    public bool IsLoss { get; init; }
}

/// <summary>One measure of one model, on one series and variable.</summary>
internal sealed record Measurement(RowKey Key, Measure Measure, double? Value);

/// <summary>Draws the measures of a simulation from the tables of its series.</summary>
internal sealed class Measures(ResultFolder folder, SimulationStudy simulation, StudyPlan study)
{
    private const double Level = 0.95;

    private readonly HashSet<string> testsAtSeveralOrders = TestVariants.OnResiduals(study).AtSeveralOrders();

    private readonly Measure[] scores =
    [
        .. new[] { ScoreColumns.Mase, ScoreColumns.Mae, ScoreColumns.Mse, ScoreColumns.Crps }
            .Union(study.Scoring.Scores.Select(score => score.Column))
            .Join(study.Scoring.Scores, column => column, score => score.Column, (_, score) => score)
            .Select(score => new Measure(score.Column, score.Ideal ?? 0) { IsLoss = score.Ideal is null }),
    ];

    /// <summary>One stream per table, giving one series at a time. Each can be read again.</summary>
    public IEnumerable<IEnumerable<Measurement[]>> Streams =>
    [
        Stream<TruthRow>(rows => rows.SelectMany(OfTruth)),
        Stream<ScoreRow>(rows => rows.GroupBy(row => row.Key).SelectMany(OfBacktest)),
        Stream<CoefficientRow>(rows => rows.SelectMany(OfCoefficient)),
        Stream<TermRow>(rows => rows.Select(OfTerm)),
        Stream<TestRow>(OfTests),
        Stream<ModelRow>(rows => rows.Select(OfStatus)),
    ];

    /// <summary>The true value of a coefficient, if the study gives it.</summary>
    public static double? TruthOf(CoefficientRow row, SimulationStudy? simulation) =>
        simulation?.ScenarioOf(row.Series).Coefficients
            .LastOrDefault(truth =>
                truth.Term == row.Term && truth.Regime == row.Regime && (truth.Target ?? row.Variable) == row.Variable)
            ?.Value;

    /// <summary>1 if a coefficient's 95% interval holds the truth, 0 if not, and null if either is unknown.</summary>
    public static double? Covers(CoefficientRow row, double? truth) =>
        row.Lo95 is null || truth is null ? null : row.Lo95 <= truth && truth <= row.Hi95 ? 1 : 0;

    private static Measurement[] OfTruth(TruthRow row) =>
    [
        new(row.Key, new(TruthSummaryRow.MeanError, 0), row.MeanError),
        new(row.Key, new(TruthSummaryRow.CurveError, 0), row.CurveError),
        new(row.Key, new(TruthSummaryRow.BandCoverage, Level), row.BandCoverage),
        new(row.Key, new(TruthSummaryRow.BandWidth, null), row.BandWidth),
        new(row.Key, new(TruthSummaryRow.BandScore, 0), row.BandScore),
        new(row.Key, new(TruthSummaryRow.OwnBands, null), row.OwnBands),
        new(row.Key, new(TruthSummaryRow.ExactTerms, 1), row.ExactTerms),
        new(row.Key, new(TruthSummaryRow.FalseTerms, 0), row.FalseTerms),
        new(row.Key, new(TruthSummaryRow.MissedTerms, 0), row.MissedTerms),
        new(row.Key, new(TruthSummaryRow.FreshError, 0), row.FreshError),
        new(row.Key, new(TruthSummaryRow.ScaleError, 0), row.ScaleError),
    ];

    private static Measurement OfTerm(TermRow row) =>
        new(row.Key, new($"kept({row.Term})", null), row.Form == TermForm.Dropped ? 0 : 1);

    private static Measurement OfStatus(ModelRow row) =>
        new(row.Key, new(TruthSummaryRow.Failure, 0), row.Status == FitStatus.Failed ? 1 : 0);

    private IEnumerable<Measurement> OfBacktest(IGrouping<RowKey, ScoreRow> steps) =>
        scores.Select(score => new Measurement(steps.Key, score, steps.Average(row => row.Scores[score.Name])));

    // Tests of the data have no baseline to be paired with, and summary-tests.csv has their rates.
    private IEnumerable<Measurement> OfTests(List<TestRow> rows) =>
        from row in rows
        where row.Model != "" && row.PValue is not null
        group row by (row.Key, row.Test, row.Term, row.Delay, row.Options) into same
        let orders = testsAtSeveralOrders.Contains(same.Key.Test) || same.DistinctBy(row => row.Order).Skip(1).Any()
        from row in same.DistinctBy(row => row.Order)
        let name = TestSummaryRow.Label(row, withOrder: orders)
        select new Measurement(row.Key, new($"rejected05({name})", null), row.PValue < 0.05 ? 1 : 0);

    private Measurement[] OfCoefficient(CoefficientRow row)
    {
        if (TruthOf(row, simulation) is not double truth)
        {
            return [];
        }

        string term = row.Regime is null ? row.Term : FormattableString.Invariant($"{row.Term}/regime={row.Regime}");
        double error = row.Estimate - truth;
        return
        [
            new(row.Key, new($"bias({term})", 0), error),
            new(row.Key, new($"mse({term})", 0), error * error),
            new(row.Key, new($"coverage({term})", Level), Covers(row, truth)),
        ];
    }

    private IEnumerable<Measurement[]> Stream<TRow>(Func<List<TRow>, IEnumerable<Measurement>> measure)
        where TRow : Row => folder.ReadBySeries<TRow>().Select(rows => measure(rows).ToArray());
}
