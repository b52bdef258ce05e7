using System.Globalization;
using ModelHost.Reports.Charts;
using ModelHost.Reports.Reading;
using ModelHost.Reports.Writing;

namespace ModelHost.Reports.Sections;

/// <summary>How often each test rejects, against a parameter of the simulation or else its length.</summary>
internal static class PowerCurves
{
    private const int MostPanels = 12;
    private const string Length = "length";
    private const double Level = 0.05;

    public static void Write(Page page, RunResults results)
    {
        // The parameter with the most values makes the smoothest curves.
        string? parameter = results.Run.Scenarios.SelectMany(scenario => ScenarioNames.Parse(scenario.Name))
            .Where(setting => setting.Key != "")
            .Distinct()
            .CountBy(setting => setting.Key)
            .OrderByDescending(count => (count.Key != Length, count.Value))
            .FirstOrDefault().Key;
        if (parameter is null || results.TestSummaries.Count == 0)
        {
            return;
        }

        var labels = new TestLabels(results.TestSummaries);
        List<TestSummaryRow> rows = results.TestSummaries.FindAll(row => row.Model == "");
        List<IGrouping<string, TestSummaryRow>> panels =
        [
            .. from row in rows.Count > 0 ? rows : results.TestSummaries
               let settings = ScenarioNames.Parse(row.Scenario)
               where settings.ContainsKey(parameter)
               let others = ScenarioNames.Join(settings.Where(one => one.Key != parameter))
               group row by Prose.Caption(others, row.Model, results.Which(row.Variable)),
        ];
        page.Topic(
            "Power curves",
            "The share of series in which each test rejects at 5%. A test that starts above the dashed line under the "
            + "null rejects too often: modelhost table --null adjusts for that.");
        page.Plots(panels.SelectMany(panel => panel.GroupBy(labels.Of).Chunk(Pen.Distinct.Count).Select(
            (tests, part) => Curves(panel.Key, part, parameter, tests))).Take(MostPanels));
    }

    private static Chart Curves(string subject, int part, string parameter, IGrouping<string, TestSummaryRow>[] tests)
    {
        double ValueIn(TestSummaryRow row) =>
            double.Parse(ScenarioNames.Parse(row.Scenario)[parameter], CultureInfo.InvariantCulture);

        var chart = new Chart("power", subject == "" ? "Power" : subject)
        {
            FileName = FormattableString.Invariant($"power {subject} {(part > 0 ? part + 1 : null)}"),
            PerRow = 2,
            PlotHeight = 210,
            X = new Axis(parameter),
            Y = new Axis("share rejected") { Label = share => Prose.Percent(Math.Round(share, 6)) },
        };
        chart.YExtent.Include(0);
        chart.YExtent.Include(1);
        foreach ((int index, IGrouping<string, TestSummaryRow> test) in tests.Index())
        {
            Points power = Points.Of(test.OrderBy(ValueIn), ValueIn, row => row.Rejected05);
            chart.With(new Line(power, Pen.Distinct[index]) { Label = test.Key, ShowsPoints = true });
        }

        return chart.With(new Rule(Level));
    }
}
