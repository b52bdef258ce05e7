using ModelHost.Tables;

namespace ModelHost.Results;

/// <summary>One measure of a simulation study, with a row per model and a column per scenario.</summary>
internal sealed class MeasureTable
{
    private readonly Dictionary<(string Row, string Scenario), MeasureCell> cells;

    public MeasureTable(string measure, IReadOnlyList<ManifestScenario> scenarios, IReadOnlyList<MeasureCell> cells)
    {
        (Measure, Scenarios) = (measure, scenarios);
        Rows = [.. cells.Select(cell => cell.Row).Distinct()];
        this.cells = cells.DistinctBy(cell => (cell.Row, cell.Scenario))
            .ToDictionary(cell => (cell.Row, cell.Scenario));
    }

    public string Measure { get; }

    public IReadOnlyList<ManifestScenario> Scenarios { get; }

    public IReadOnlyList<string> Rows { get; }

    /// <summary>What the rows are.</summary>
    public string Heading { get; init; } = "model";

    public bool HasFailures => cells.Values.Any(cell => cell.Failed > 0);

    /// <summary>How to read the table, in plain sentences.</summary>
    public string Caption
    {
        get
        {
            int most = cells.Values.Max(cell => cell.Count + cell.Failed);
            bool vary = cells.Values.Any(cell => cell.Estimate is not null && cell.Count + cell.Failed < most);
            string replicates = FormattableString.Invariant($"{(vary ? "up to " : "")}{most} replicate")
                + (most == 1 ? "" : "s, with Monte Carlo errors in brackets");
            return $"Mean of {Measure} over {replicates}."
                + (Has(Placing.Best) ? " The best is in bold." : "")
                + (Has(Placing.Close) ? " Italics are within two paired Monte Carlo errors of the best." : "")
                + (HasFailures ? " A mean leaves out the fits that failed." : "");
        }
    }

    public MeasureCell? this[string row, ManifestScenario scenario] => cells.GetValueOrDefault((row, scenario.Name));

    /// <summary>A scenario's name or, for the only one, the measure's.</summary>
    public string HeadingOf(ManifestScenario scenario) => scenario.Name == "" ? Measure : scenario.Name;

    private bool Has(Placing standing) => cells.Values.Any(cell => cell.Placing == standing);
}

/// <summary>A mean in a <see cref="MeasureTable"/>.</summary>
internal sealed record MeasureCell(string Row, string Scenario, int Count, double? Mean, double? Error)
{
    public int Failed { get; init; }

    public Placing Placing { get; init; }

    public RoundedEstimate? Estimate => Mean is double mean ? RoundedEstimate.Of(mean, Error) : null;

    public string Failures => Failed > 0 ? FormattableString.Invariant($" [{Failed} failed]") : "";
}

/// <summary>How a model stands to the best in its scenario.</summary>
internal enum Placing
{
    Other,
    Close,
    Best,
}
