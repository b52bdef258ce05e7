using ModelHost.Tables;

namespace ModelHost.Results;

/// <summary>How often one term of a model is kept, given a curve, and found nonlinear.</summary>
internal sealed class TermShares
{
    private readonly RunningMoments kept = new();
    private readonly RunningMoments smooth = new();
    private readonly RunningMoments nonlinear = new();

    public static IEnumerable<TermSummaryRow> Of(ResultFolder folder, Func<Row, SummaryGroup> groupOf)
    {
        OrderedDictionary<(SummaryGroup Row, string Term), TermShares> groups = [];
        foreach (TermRow row in folder.Read<TermRow>())
        {
            TermShares shares = groups.At((groupOf(row), row.Term));
            shares.kept.Add(row.Form != TermForm.Dropped);
            shares.smooth.Add(row.Form == TermForm.Smooth);
            shares.nonlinear.AddRejection(row.Evidence, 0.05);
        }

        return groups.Select(group => new TermSummaryRow
        {
            Key = group.Key.Row.Key,
            Scenario = group.Key.Row.Scenario,
            Term = group.Key.Term,
            Count = group.Value.kept.Count,
            Kept = group.Value.kept.Mean,
            Smooth = group.Value.smooth.Mean,
            Nonlinear = group.Value.nonlinear.Mean,
            KeptMcError = group.Value.kept.StandardError,
            SmoothMcError = group.Value.smooth.StandardError,
            NonlinearMcError = group.Value.nonlinear.StandardError,
        });
    }
}
