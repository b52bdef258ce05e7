using ModelHost.Abstractions;

namespace ModelHost.Reports.Reading;

/// <summary>
/// What several sections need of a run. It holds the details of the first series only, and the plotted points of a few
/// models only, so its size does not grow with the number of series.
/// </summary>
internal sealed class RunResults
{
    private const int MostVariables = 6;

    public RunResults(ResultFolder folder)
    {
        Folder = folder;
        Run = new RunOverview(folder.ReadManifest());
        Variables = [.. Run.Targets.Take(MostVariables)];
        Observed = Observations.Read(folder, Variables);
        Series = Observed.FirstOrDefault()?.Series
            ?? folder.Read<ModelRow>().Concat<Row>(folder.Read<TestRow>()).FirstOrDefault()?.Series
            ?? "";

        Fits = [.. Rows<ModelRow>()];
        Terms = [.. Rows<TermRow>()];
        Coefficients = [.. Rows<CoefficientRow>()];
        Tests = [.. Rows<TestRow>()];
        DataChecks = [.. Rows<DiagnosticRow>().Where(row => row.Model == "")];
        Scores = Run.HasManySeries ? [.. PooledScores.Of(folder.Read<ScoreSummaryRow>())] : [.. Rows<ScoreRow>()];
        TestSummaries = [.. folder.Read<TestSummaryRow>()];
        TermSummaries = [.. folder.Read<TermSummaryRow>()];
        Ranking = new ModelRanking(folder.Read<RankingRow>(), Run);
        Simulation = new SimulationResults(folder, Run, Ranking.Criterion);
        Comparisons = ComparisonTally.Read(folder, Series, ScoreColumns.LossOf(Ranking.Criterion));
        AcrossSeries = [.. folder.Read<ComparisonSummaryRow>().Where(row => row.Measure == Ranking.Criterion)];
        Featured = Ranking.Feature(Fits, most: Math.Max(3, 8 / Math.Max(1, Variables.Count)));
        Curves = FittedCurve.Read(folder, Series, [.. Featured, ""], Variables);

        // The line of an indicator or a sine is drawn as a part of its term's profile.
        HashSet<(string, string, string)> members =
        [
            .. Terms.Where(row => row is { PartOf: not "", Form: TermForm.Linear })
                .Select(row => (row.Model, row.Variable, row.Term)),
        ];
        Curves.RemoveAll(
            curve => curve.Kind == CurveKind.Term && members.Contains((curve.Model, curve.Variable, curve.Term)));
    }

    public ResultFolder Folder { get; }

    public RunOverview Run { get; }

    /// <summary>The series that is shown in detail. Its name is empty when it is the only one.</summary>
    public string Series { get; }

    /// <summary>The targets that are plotted.</summary>
    public IReadOnlyList<string> Variables { get; }

    /// <summary>The models that are plotted, best first.</summary>
    public IReadOnlyList<string> Featured { get; }

    public List<Observations> Observed { get; }

    public List<ModelRow> Fits { get; }

    public List<TermRow> Terms { get; }

    public List<CoefficientRow> Coefficients { get; }

    public List<TestRow> Tests { get; }

    /// <summary>What the tests found in the data.</summary>
    public List<DiagnosticRow> DataChecks { get; }

    /// <summary>The backtest's scores at each step, averaged over the series if there are many.</summary>
    public List<ScoreRow> Scores { get; }

    public List<TestSummaryRow> TestSummaries { get; }

    public List<TermSummaryRow> TermSummaries { get; }

    public ModelRanking Ranking { get; }

    public SimulationResults Simulation { get; }

    /// <summary>Each model's record against the baseline.</summary>
    public Dictionary<string, ComparisonTally> Comparisons { get; }

    /// <summary>The same over many series, by the score that ranks the models.</summary>
    public List<ComparisonSummaryRow> AcrossSeries { get; }

    /// <summary>The curves of the featured models, and those of tests, whose model is empty.</summary>
    public List<FittedCurve> Curves { get; }

    /// <summary>Streams a table's rows for the series that is shown in detail.</summary>
    public IEnumerable<TRow> Rows<TRow>()
        where TRow : Row => Folder.Read<TRow>(Series);

    /// <summary>A model's score averaged over the steps and variables, or null if it has none.</summary>
    public double? MeanScore(string model, string score) =>
        Scores.Where(row => row.Model == model).Average(row => row.Scores.GetValueOrDefault(score));

    /// <summary>A variable's name where the reader needs it, which is when there are several.</summary>
    public string Which(string variable) => Run.Targets.Count > 1 ? variable : "";
}
