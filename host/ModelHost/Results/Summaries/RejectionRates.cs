using ModelHost.Studies;
using ModelHost.Tables;

namespace ModelHost.Results;

/// <summary>How often one test rejects, at three levels.</summary>
internal sealed class RejectionRates
{
    private readonly RunningMoments at01 = new();
    private readonly RunningMoments at05 = new();
    private readonly RunningMoments at10 = new();
    private readonly RunningMoments robustAt05 = new();
    private readonly RunningMoments order = new();

    // An order that AIC settles varies between series, so it tells rows apart only where the study fixes it.
    // Rows that are still alike are matched by their position.
    public static IEnumerable<TestSummaryRow> Of(ResultFolder folder, Func<Row, SummaryGroup> groupOf, StudyPlan study)
    {
        HashSet<string> onData = TestVariants.OnData(study).AtSeveralOrders();
        HashSet<string> onResiduals = TestVariants.OnResiduals(study).AtSeveralOrders();
        int? FixedOrder(TestRow row) => (row.Model == "" ? onData : onResiduals).Contains(row.Test) ? row.Order : null;

        OrderedDictionary<(TestIdentity Test, string Hypothesis, int Position), RejectionRates> groups = [];
        foreach (List<TestRow> series in folder.ReadBySeries<TestRow>())
        {
            foreach (IGrouping<TestIdentity, TestRow> same in series.Where(row => row.PValue is not null).GroupBy(
                row => new TestIdentity(groupOf(row), row.Test, FixedOrder(row), row.Delay, row.Term, row.Options)))
            {
                foreach ((int position, TestRow row) in same.Index())
                {
                    groups.At((same.Key, row.Hypothesis, position)).Add(row);
                }
            }
        }

        return groups.Select(group => group.Value.ToRow(group.Key.Test, group.Key.Hypothesis));
    }

    private void Add(TestRow row)
    {
        at01.AddRejection(row.PValue, 0.01);
        at05.AddRejection(row.PValue, 0.05);
        at10.AddRejection(row.PValue, 0.10);
        robustAt05.AddRejection(row.PRobust, 0.05);
        order.Add(row.Order);
    }

    private TestSummaryRow ToRow(TestIdentity test, string hypothesis) => new()
    {
        Key = test.Row.Key,
        Scenario = test.Row.Scenario,
        Test = test.Name,
        Order = (int?)order.Constant,
        Delay = test.Delay,
        Term = test.Term,
        Hypothesis = hypothesis,
        Count = at01.Count,
        Rejected01 = at01.Mean,
        Rejected05 = at05.Mean,
        Rejected10 = at10.Mean,
        Rejected05Robust = robustAt05.Mean,
        Rejected01McError = at01.StandardError,
        Rejected05McError = at05.StandardError,
        Rejected10McError = at10.StandardError,
        Rejected05RobustMcError = robustAt05.StandardError,
        Options = test.Options,
    };

    private sealed record TestIdentity(
        SummaryGroup Row, string Name, int? Order, int? Delay, string Term, string Options);
}
