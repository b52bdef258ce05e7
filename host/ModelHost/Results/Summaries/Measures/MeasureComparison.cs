using ModelHost.Tables;

namespace ModelHost.Results;

/// <summary>
/// All models on one measure of one variable in one scenario. The first pass over the replicates finds the means, and a
/// second pairs each model with the best.
/// </summary>
internal sealed class MeasureComparison(Measure measure, string? baseline)
{
    private readonly OrderedDictionary<string, Tallies> models = [];
    private string? best;

    /// <summary>Takes the models' values in one replicate.</summary>
    public void Add(IReadOnlyDictionary<string, double?> values)
    {
        foreach ((string model, double? value) in values)
        {
            Tallies tallies = models.At(model);
            tallies.Values.Add(value);
            if (value is not null)
            {
                tallies.ToBaseline.Add(value.Value, values.GetValueOrDefault(baseline ?? ""));
            }
        }
    }

    /// <summary>
    /// Takes as the best the model nearest to the ideal or, after a pass of <see cref="AddGaps"/>, one that beats it on
    /// the replicates that both have. So no model wins by failing on the hard ones.
    /// </summary>
    /// <returns>Whether the choice is new, and its gaps have yet to be added.</returns>
    public bool ChooseBest()
    {
        int most = models.Values.Max(tallies => tallies.Values.Count);
        IEnumerable<KeyValuePair<string, Tallies>> rivals = models.Where(model =>
            model.Value.Values.Mean is not null && 2 * model.Value.Values.Count >= most);
        string? choice = measure.Ideal is null ? null
            : best is null
                ? rivals.OrderBy(model => Distance(model.Value, model.Value.Values.Mean)).FirstOrDefault().Key
            : rivals.Where(model => model.Value.Gaps.Mean < -1e-9 * model.Value.Gaps.StandardDeviation)
                .OrderBy(model => model.Value.Gaps.Mean).FirstOrDefault().Key;
        best = choice ?? best;
        return choice is not null;
    }

    public void ClearGaps()
    {
        foreach (Tallies tallies in models.Values)
        {
            tallies.Gaps = new RunningMoments();
        }
    }

    /// <summary>Takes the models' values in one replicate, once the best is chosen.</summary>
    public void AddGaps(IReadOnlyDictionary<string, double?> values)
    {
        double? least = best is null ? null : Distance(models[best], values.GetValueOrDefault(best));
        foreach ((string model, double? value) in values)
        {
            models[model].Gaps.Add(Distance(models[model], value) - least);
        }
    }

    public IEnumerable<TruthSummaryRow> ToRows(string scenario, string variable, Func<string, int> failures) =>
        models.Select(model => new TruthSummaryRow
        {
            Key = new RowKey("", model.Key, variable),
            Scenario = scenario,
            Measure = measure.Name,
            Count = model.Value.Values.Count,
            Mean = model.Value.Values.Mean,
            McError = model.Value.Values.StandardError,
            Relative = model.Value.ToBaseline.Ratio,
            RelativeMcError = model.Value.ToBaseline.RatioError,
            Failed = failures(model.Key),
            Difference = model.Value.ToBaseline.Differences.Mean,
            DifferenceMcError = model.Value.ToBaseline.Differences.StandardError,
            Gap = model.Value.Gaps.Mean,
            GapMcError = model.Value.Gaps.StandardError,
        });

    // Signed by the side of the ideal on which the model's mean lies, so that these average to that mean's distance.
    private double? Distance(Tallies model, double? value) =>
        !measure.IsLoss && model.Values.Mean < measure.Ideal ? measure.Ideal - value : value - measure.Ideal;

    private sealed class Tallies
    {
        public RunningMoments Values { get; } = new();

        public PairedMoments ToBaseline { get; } = new();

        public RunningMoments Gaps { get; set; } = new();
    }
}
