using ModelHost.Tables;
using static System.FormattableString;

namespace ModelHost.Results;

/// <summary>Sets out one measure of a simulation, with a column for each scenario.</summary>
internal sealed class ScenarioTables(ResultFolder folder, RunManifest run, Place place)
{
    private const string Seconds = "seconds", Order = "order", Slope = "slope";

    private readonly List<TruthSummaryRow> means = [.. folder.Read<TruthSummaryRow>()];
    private readonly List<TestSummaryRow> tests = [.. folder.Read<TestSummaryRow>()];
    private readonly string? criterion = folder.Read<RankingRow>().FirstOrDefault()?.Criterion;

    private IEnumerable<string> Known => means.Where(row => row.Mean is not null)
        .Select(row => row.Measure.Split('(')[0])
        .Concat([Seconds, Order, Slope, .. RejectionRate.All.Select(rate => rate.Name)])
        .Distinct()
        .Where(HasValues);

    /// <param name="measure">Null for what the models are ranked by.</param>
    /// <param name="nullScenario">The scenario to whose size rejection rates are adjusted, if any.</param>
    /// <exception cref="InputException">The study has no such measure or scenario.</exception>
    public MeasureTable Read(string? measure, string? nullScenario)
    {
        measure ??= new[] { nullScenario is null ? criterion : null, RejectionRate.Usual }.OfType<string>()
            .Where(HasValues)
            .Concat(Known)
            .FirstOrDefault(RejectionRate.Usual);
        MeasureCell[] cells = [.. CellsOf(measure)];
        if (cells.All(cell => cell.Estimate is null))
        {
            throw new InputException(place, cells.Length > 0
                ? $"no model has a value of '{measure}' on these processes. Choose from: {string.Join(", ", Known)}."
                : Spelling.Unknown("measure", measure, Known));
        }

        RejectionRate? rate = RejectionRate.Named(measure);
        string subject = Words(measure);
        if (nullScenario is not null)
        {
            var power = new AdjustedPower(folder, run, nullScenario, place);
            cells = [.. power.Cells(rate ?? throw NoRate(measure), LabelOfTest(new TestLabels(tests)))];
            subject += $", with the critical value that gives that size under {nullScenario}";
        }

        return new MeasureTable(rate is null ? "model" : "test", ColumnsOf(measure), cells)
        {
            Subject = $"{subject}, over {Replicates(cells)}{(IsOfBands(measure) ? WhoseBands() : "")}",
            Best = cells.Any(cell => cell.Width is not null)
                ? "The best by the interval score is in bold."
                : "The best is in bold.",
        };
    }

    // A measure may be a stem with an argument, as in kept(y(-1)).
    private static (string Stem, string? Argument) Split(string measure) =>
        measure.IndexOf('(') is > 0 and int open && measure.EndsWith(')')
            ? (measure[..open], measure[(open + 1)..^1])
            : (measure, null);

    private static string Replicates(MeasureCell[] cells)
    {
        int most = cells.Max(cell => cell.Count + cell.Failed);
        bool vary = cells.Any(cell => cell.Estimate is not null && cell.Count + cell.Failed < most);
        return Invariant($"{(vary ? "up to " : "")}{most} replicate")
            + (most == 1 ? "" : "s, with Monte Carlo errors in brackets");
    }

    private static bool IsOfBands(string measure) =>
        measure is TruthSummaryRow.BandCoverage or TruthSummaryRow.BandWidth or TruthSummaryRow.BandScore;

    private string WhoseBands()
    {
        string own = string.Join(", ", means.Where(row => row is { Measure: TruthSummaryRow.OwnBands, Mean: > 0 })
            .Select(row => row.Model)
            .Distinct());
        return ". The bands are the fitter's" + (own == "" ? "" : $", but for {own} the smoother's own");
    }

    private InputException NoRate(string measure) => new(
        place, $"a null scenario adjusts a rejection rate, such as {RejectionRate.Usual}, and '{measure}' is none");

    private bool HasValues(string measure) => CellsOf(measure).Any(cell => cell.Estimate is not null);

    private string Words(string measure) => Split(measure) switch
    {
        _ when RejectionRate.Named(measure) is { } rate => rate.Words,
        (RejectionRate.Usual, string test) => $"share of series in which {test} rejects at 5%",
        (Seconds, _) => "seconds for one fit",
        (Order, _) => "share of fits that choose each order",
        (Slope, var error) => $"slope of the {Words(error ?? criterion!)} against the length, both in logarithms",
        ("kept", var term) => $"share of fits that keep {term ?? "each term"}",
        (ScoreColumns.Bias, var term) when IsOfCoefficients(measure) => $"bias of the {Coefficient(term)}",
        (ScoreColumns.Mse, var term) when IsOfCoefficients(measure) => $"mean squared error of the {Coefficient(term)}",
        (ScoreColumns.Coverage, var term) when IsOfCoefficients(measure) =>
            $"coverage of the 95% interval for the {Coefficient(term)}",
        _ => MeasureNames.SpellOut(measure),
    };

    private static string Coefficient(string? term) => term is null ? "coefficients" : $"coefficient of {term}";

    private bool IsOfCoefficients(string measure) =>
        Split(measure).Argument is { } term ? !term.StartsWith("level=", StringComparison.Ordinal)
        : !means.Exists(row => row.Measure == measure);

    private MeasureColumn[] ColumnsOf(string measure) =>
    [
        .. run.Scenarios
            .Select(one => (Name: Split(measure).Stem == Slope ? one.Family : one.Name, one.Process))
            .Distinct()
            .Select(one => new MeasureColumn(one.Name, one.Name == "" ? measure : one.Name, one.Process)),
    ];

    private IEnumerable<MeasureCell> CellsOf(string measure) => measure switch
    {
        Seconds => run.Scenarios.SelectMany(Timings),
        Order => folder.Read<OrderSummaryRow>().OrderBy(row => (run.Models.ToList().IndexOf(row.Model), row.Order))
            .Select(row => MeasureCell.OfMean(
                Label(row, Invariant($"order={row.Order}")),
                row.Scenario,
                (int)Math.Round(row.Count / row.Share),
                row.Share,
                row.McError)),
        _ when RejectionRate.Named(measure) is { } rate => Rates(rate, LabelOfTest(new TestLabels(tests))),
        _ when Split(measure) is (Slope, var error) => Slopes(error ?? criterion),
        _ => MeansOf(measure),
    };

    private Func<ITestRow, string> LabelOfTest(TestLabels labels) => row => Label(row, labels.Of(row));

    private IEnumerable<MeasureCell> Rates(RejectionRate rate, Func<ITestRow, string> label) =>
        from row in tests
        let share = rate.Of(row)
        select MeasureCell.OfMean(label(row), row.Scenario, row.Count, share.Rate, share.Error);

    private IEnumerable<MeasureCell> Slopes(string? error) =>
        from model in means.Where(row => row.Measure == error).GroupBy(row => Label(row, ""))
        from family in run.Scenarios.GroupBy(scenario => scenario.Family)
        let slope = ErrorSlope.Of(family, scenario => model.FirstOrDefault(row => row.Scenario == scenario))
        select MeasureCell.OfMean(model.Key, family.Key, model.Max(row => row.Count), slope?.Slope, slope?.McError);

    // A bare stem, such as kept, stands for all of kept(y(-1)), kept(y(-2)) and so on.
    private IEnumerable<MeasureCell> MeansOf(string measure)
    {
        List<TruthSummaryRow> rows = means.FindAll(row => row.Measure == measure);
        rows = rows.Count > 0 ? rows : means.FindAll(row => Split(row.Measure).Stem == measure);

        // A model that always failed has no value of some measures, and must be shown all the same.
        IEnumerable<MeasureCell> failed =
            from row in means
            where row is { Measure: TruthSummaryRow.Failure, Mean: 1 } && rows.Exists(one => one.Measure == measure)
            select new MeasureCell(Label(row, ""), row.Scenario, null) { Failed = row.Failed };
        return rows.OrderBy(row => run.Models.ToList().IndexOf(row.Model))
            .Select(row => CellOf(row, row.Measure == measure ? "" : Split(row.Measure).Argument!))
            .Concat(failed);
    }

    // Any band covers if it is wide enough, so its width is shown too, and its score says which is best.
    private MeasureCell CellOf(TruthSummaryRow row, string detail)
    {
        TruthSummaryRow? Beside(string measure) => row.Measure != TruthSummaryRow.BandCoverage
            ? null
            : means.Find(other => (other.Key, other.Scenario, other.Measure) == (row.Key, row.Scenario, measure));

        TruthSummaryRow judged = Beside(TruthSummaryRow.BandScore) ?? row;
        return MeasureCell.OfMean(Label(row, detail), row.Scenario, row.Count, row.Mean, row.McError) with
        {
            Failed = row.Measure == TruthSummaryRow.Failure ? 0 : row.Failed,
            Width = Beside(TruthSummaryRow.BandWidth)?.Mean is double width
                ? RoundedEstimate.Of(width, error: null)
                : null,
            Placing = run.Models.Count < 2 ? Placing.Other
                : judged.IsBest ? Placing.Best
                : judged.GapMcError is not null && !judged.IsClearlyBehind ? Placing.Close
                : Placing.Other,
        };
    }

    private IEnumerable<MeasureCell> Timings(ManifestScenario scenario) =>
        from model in run.Models
        let seconds = scenario.FitSeconds.GetValueOrDefault(model)
        select MeasureCell.OfMean(model, scenario.Name, seconds?.Count ?? 0, seconds?.Mean, seconds?.McError) with
        {
            Failed = run.Data.SeriesCount / run.Scenarios.Count - (seconds?.Count ?? 0),
            Placing = run.Models.Count > 1 && seconds is not null
                && seconds.Mean == scenario.FitSeconds.Values.Min(other => other.Mean)
                ? Placing.Best
                : Placing.Other,
        };

    private string Label(IRow row, string detail) => string.Join(
        ' ', new[] { row.Model, run.Data.Targets.Count > 1 ? row.Variable : "", detail }.Where(part => part != ""));
}
