namespace ModelHost.Reports.Reading;

/// <summary>
/// A model's record against the baseline in the ranking's loss, over all steps. A case is a variable of a series.
/// </summary>
internal sealed class ComparisonTally
{
    /// <summary>The rows of comparisons.csv for the series shown in detail, one per variable.</summary>
    public List<ComparisonRow> Overall { get; } = [];

    /// <summary>The rows for each step of that series.</summary>
    public List<ComparisonRow> Steps { get; } = [];

    /// <summary>The cases that have a Diebold-Mariano test.</summary>
    public int Tested { get; private set; }

    /// <summary>Those in which the model is significantly better.</summary>
    public int Better { get; private set; }

    /// <summary>Those in which it is significantly worse.</summary>
    public int Worse { get; private set; }

    /// <summary>The cases that have a model confidence set.</summary>
    public int Sets { get; private set; }

    /// <summary>Those whose set holds the model.</summary>
    public int InSet { get; private set; }

    /// <summary>Every model's tally, by its name.</summary>
    public static Dictionary<string, ComparisonTally> Read(ResultFolder folder, string detailedSeries, string loss)
    {
        Dictionary<string, ComparisonTally> tallies = [];
        foreach (ComparisonRow row in folder.Read<ComparisonRow>())
        {
            bool overall = row.Step is null;
            bool detailed = row.Series == detailedSeries;
            if (row.Loss != loss || !(overall || detailed))
            {
                continue;
            }

            if (!tallies.TryGetValue(row.Model, out ComparisonTally? tally))
            {
                tallies[row.Model] = tally = new ComparisonTally();
            }

            if (overall)
            {
                tally.Count(row);
            }

            if (detailed)
            {
                (overall ? tally.Overall : tally.Steps).Add(row);
            }
        }

        return tallies;
    }

    public static bool IsSignificant(ComparisonRow row) => row.DmPValue < Levels.Significance;

    public static bool IsInSet(ComparisonRow row) => row.McsPValue >= Levels.ConfidenceSet;

    private void Count(ComparisonRow row)
    {
        Tested += row.DmPValue is null ? 0 : 1;
        Better += IsSignificant(row) && row.IsBetter ? 1 : 0;
        Worse += IsSignificant(row) && !row.IsBetter ? 1 : 0;
        Sets += row.McsPValue is null ? 0 : 1;
        InSet += IsInSet(row) ? 1 : 0;
    }
}
