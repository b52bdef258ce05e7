using System.Text.Json;
using ModelHost.Tables;

namespace ModelHost.Results;

/// <summary>Picks one measure from the summaries in a results folder.</summary>
internal sealed class MeasureTableReader
{
    private const string Seconds = "seconds", Order = "order", Rejected = "rejected05";

    private static readonly Dictionary<string, Func<TestSummaryRow, (double? Rate, double? Error)>> Rates = new()
    {
        ["rejected01"] = row => (row.Rejected01, row.Rejected01McError),
        [Rejected] = row => (row.Rejected05, row.Rejected05McError),
        ["rejected10"] = row => (row.Rejected10, row.Rejected10McError),
        ["rejected05_robust"] = row => (row.Rejected05Robust, row.Rejected05RobustMcError),
    };

    private readonly ResultFolder folder;
    private readonly RunManifest run;
    private readonly List<TruthSummaryRow> means;

    private MeasureTableReader(ResultFolder folder)
    {
        this.folder = folder;
        run = folder.ReadManifest();
        means = [.. folder.Read<TruthSummaryRow>()];
    }

    private IEnumerable<string> Known => means.Where(row => row.Mean is not null)
        .Select(row => row.Measure.Split('(')[0])
        .Concat([Seconds, Order, .. Rates.Keys])
        .Distinct()
        .Where(measure => CellsOf(measure).Any(HasMean));

    /// <param name="path">The results folder.</param>
    /// <param name="measure">Null for what the models are ranked by.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="InputException">The folder holds no simulation study, or that has no such measure.</exception>
    public static MeasureTable Read(string path, string? measure, CancellationToken cancellation)
    {
        var place = new Place(path);
        if (!File.Exists(Path.Combine(path, RunManifest.FileName)))
        {
            throw new InputException(place, "there are no results here. Give the folder that `modelhost run` named");
        }

        try
        {
            return new MeasureTableReader(new ResultFolder(path, cancellation)).Read(measure, place);
        }
        catch (Exception fault) when (fault is JsonException or InvalidDataException)
        {
            throw new InputException(place, $"these results are damaged: {fault.Message}");
        }
    }

    private static bool HasMean(MeasureCell cell) => cell.Mean is not null;

    private MeasureTable Read(string? measure, Place place)
    {
        if (run.Scenarios.Count == 0)
        {
            throw new InputException(place, run.Inputs.Count == 0
                ? $"these results were written by {run.Tool}, and lack Monte Carlo errors. Run the study again"
                : "a table sums up a simulation, and these results are of a data file. See ranking.csv and scores.csv");
        }

        measure ??= folder.Read<RankingRow>().Select(row => row.Criterion).Where(name => CellsOf(name).Any(HasMean))
            .Concat(Known.Order(Comparer<string>.Create((a, b) => (b == Rejected).CompareTo(a == Rejected))))
            .FirstOrDefault(Rejected);
        MeasureCell[] cells = [.. CellsOf(measure)];
        if (!cells.Any(HasMean))
        {
            throw new InputException(place, cells.Length > 0
                ? $"no model has a value of '{measure}' on these processes. Choose from: {string.Join(", ", Known)}."
                : Spelling.Unknown("measure", measure, Known));
        }

        return new MeasureTable(measure, run.Scenarios, cells)
        {
            Heading = Rates.ContainsKey(measure) ? "test" : "model",
        };
    }

    private IEnumerable<MeasureCell> CellsOf(string measure) => measure switch
    {
        Seconds => run.Scenarios.SelectMany(Timings),
        Order => folder.Read<OrderSummaryRow>().OrderBy(row => (run.Models.ToList().IndexOf(row.Model), row.Order))
            .Select(row => new MeasureCell(
                Label(row, FormattableString.Invariant($"order={row.Order}")),
                row.Scenario,
                (int)Math.Round(row.Count / row.Share),
                row.Share,
                row.McError)),
        _ when Rates.TryGetValue(measure, out var rate) =>
            from row in folder.Read<TestSummaryRow>()
            let test = TestSummaryRow.Label(row, withOrder: true)
            select new MeasureCell(Label(row, test), row.Scenario, row.Count, rate(row).Rate, rate(row).Error),
        _ => MeansOf(measure),
    };

    // A bare stem, such as kept, stands for all of kept(y(-1)), kept(y(-2)) and so on.
    private IEnumerable<MeasureCell> MeansOf(string measure)
    {
        List<TruthSummaryRow> rows = means.FindAll(row => row.Measure == measure);
        rows = rows.Count > 0
            ? rows
            : means.FindAll(row => row.Measure.StartsWith($"{measure}(", StringComparison.Ordinal));

        // A model that always failed has no value of some measures, and must be shown all the same.
        IEnumerable<MeasureCell> failed =
            from row in means
            where row is { Measure: TruthSummaryRow.Failure, Mean: 1 } && rows.Exists(one => one.Measure == measure)
            select new MeasureCell(Label(row, ""), row.Scenario, 0, null, null) { Failed = row.Failed };
        return rows.OrderBy(row => run.Models.ToList().IndexOf(row.Model)).Select(row => new MeasureCell(
            Label(row, row.Measure == measure ? "" : row.Measure[(measure.Length + 1)..^1]),
            row.Scenario,
            row.Count,
            row.Mean,
            row.McError)
        {
            Failed = row.Measure == TruthSummaryRow.Failure ? 0 : row.Failed,
            Placing = run.Models.Count < 2 ? Placing.Other
                : row.IsBest ? Placing.Best
                : row.GapMcError is not null && !row.IsClearlyBehind ? Placing.Close
                : Placing.Other,
        }).Concat(failed);
    }

    private IEnumerable<MeasureCell> Timings(ManifestScenario scenario) =>
        from model in run.Models
        let seconds = scenario.FitSeconds.GetValueOrDefault(model)
        select new MeasureCell(model, scenario.Name, seconds?.Count ?? 0, seconds?.Mean, seconds?.McError)
        {
            Failed = run.Data.SeriesCount / run.Scenarios.Count - (seconds?.Count ?? 0),
            Placing = run.Models.Count > 1 && seconds is not null
                && seconds.Mean == scenario.FitSeconds.Values.Min(other => other.Mean)
                ? Placing.Best
                : Placing.Other,
        };

    private string Label(Row row, string detail) => string.Join(
        ' ', new[] { row.Model, run.Data.Targets.Count > 1 ? row.Variable : "", detail }.Where(part => part != ""));
}
