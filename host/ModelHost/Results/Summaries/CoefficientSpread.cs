using ModelHost.Studies;
using ModelHost.Tables;

namespace ModelHost.Results;

/// <summary>How the estimates of one coefficient vary, beside the standard errors that they were given.</summary>
internal sealed class CoefficientSpread
{
    private readonly RunningMoments estimates = new();
    private readonly RunningMoments standardErrors = new();
    private readonly RunningMoments covered = new();
    private double? truth;

    public static IEnumerable<CoefficientSummaryRow> Of(
        ResultFolder folder, Func<Row, SummaryGroup> groupOf, SimulationStudy? simulation)
    {
        OrderedDictionary<(SummaryGroup Row, int? Regime, string Term), CoefficientSpread> groups = [];
        foreach (CoefficientRow row in folder.Read<CoefficientRow>())
        {
            CoefficientSpread spread = groups.At((groupOf(row), row.Regime, row.Term));
            spread.estimates.Add(row.Estimate);
            spread.standardErrors.Add(row.StdError);
            spread.truth = Measures.TruthOf(row, simulation);
            spread.covered.Add(Measures.Covers(row, spread.truth));
        }

        return groups.Select(group => new CoefficientSummaryRow
        {
            Key = group.Key.Row.Key,
            Scenario = group.Key.Row.Scenario,
            Regime = group.Key.Regime,
            Term = group.Key.Term,
            Count = group.Value.estimates.Count,
            Mean = group.Value.estimates.Mean,
            Sd = group.Value.estimates.StandardDeviation,
            MeanStdError = group.Value.standardErrors.Mean,
            McError = group.Value.estimates.StandardError,
            Truth = group.Value.truth,
            Bias = group.Value.estimates.Mean - group.Value.truth,
            Coverage = group.Value.covered.Mean,
            CoverageMcError = group.Value.covered.StandardError,
        });
    }
}
