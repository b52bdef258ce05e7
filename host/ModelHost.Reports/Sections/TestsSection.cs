using ModelHost.Reports.Charts;
using ModelHost.Reports.Reading;
using ModelHost.Reports.Writing;

namespace ModelHost.Reports.Sections;

/// <summary>The tests of the data, the scan of delays and the local estimates.</summary>
internal static class TestsSection
{
    // Smaller p-values are drawn as this one, lest a single test flatten the rest.
    private const double SmallestPValue = 1e-30;

    public static void Write(Page page, RunResults results)
    {
        page.Section("Tests");
        if (results.Run.HasManySeries)
        {
            string error = results.Run.Scenarios.Count > 0 ? " ± is one Monte Carlo error at 5%." : "";
            page.Topic("Rejection rates", "The share of series in which each test rejects, at three levels." + error);
            page.Table(results.TestSummaries, columns => columns
                .Name("Scenario", row => row.Scenario)
                .Model()
                .Identity(results)
                .Amount("Series", row => row.Count)
                .Percent("At 1%", row => row.Rejected01)
                .Share("At 5%", row => row.Rejected05)
                .Percent("±", row => results.Run.Scenarios.Count > 0 ? row.Rejected05McError : null)
                .Percent("At 10%", row => row.Rejected10)
                .Percent("Robust, at 5%", row => row.Rejected05Robust));
            PowerCurves.Write(page, results);
        }
        else
        {
            List<TestRow> tests = results.Tests.FindAll(row => row.Model == "");
            if (tests.Count > 0 && results.ScaleOf("") is { Length: > 0 } scale)
            {
                page.Note($"The tests are of the data {scale}.");
            }

            Tabulate(page, results, tests);
            page.Plots(results.Variables.Select(variable => Delays(variable, tests)));
        }

        page.Topic(
            "Local estimates",
            "Coefficients fitted in a moving window of the threshold variable, with two standard errors either side. "
            + "A step suggests a threshold, and a slope a smooth change." + ModelsSection.OfSeries(results));
        CurveCharts.Show(page, results, results.Curves.FindAll(curve => curve.Model.Length == 0));
    }

    public static void Tabulate(Page page, RunResults results, IEnumerable<TestRow> tests) =>
        page.Table(tests, columns => columns
            .Identity(results)
            .Number("Statistic", row => row.Statistic)
            .Figure("df", DegreesOfFreedom)
            .PValue("p-value", row => row.PValue)
            .PValue("Robust p-value", row => row.PRobust)
            .Text("Note", row => row.Message));

    private static PageColumns<TRow> Identity<TRow>(this PageColumns<TRow> columns, RunResults results)
        where TRow : ITestRow => columns
        .Variable(results)
        .Name("Test", row => row.Test)
        .Text("Null hypothesis", row => row.Hypothesis)
        .Name("Term", row => row.Term)
        .Amount("Order", row => row.Order)
        .Amount("Delay", row => row.Delay)
        .Name("Options", row => row.Options);

    private static string DegreesOfFreedom(TestRow test) =>
        Prose.Amount(test.Df1) + (test.Df2 is not null ? ", " + Prose.Amount(test.Df2) : "");

    private static string ScanName(TestRow test) =>
        Prose.Caption(test.Test, test.Term, test.Order is not null ? $"order {test.Order}" : "", test.Options);

    private static Chart Delays(string variable, List<TestRow> tests)
    {
        var chart = new Chart("delays", "Evidence by delay (higher is stronger)", variable)
        {
            FileName = $"delays {variable}",
            PerRow = 2,
            X = Axis.Whole("delay"),
            Y = new Axis("p-value") { IsWhole = true, Label = power => Prose.Number(Math.Pow(10, -power), 1) },
        };
        List<IGrouping<string, TestRow>> scans =
        [
            .. tests.Where(row => row.Variable == variable && row.Delay is not null && row.PValue is not null)
                .GroupBy(ScanName)
                .Where(scan => scan.DistinctBy(row => row.Delay).Count() > 1),
        ];
        for (int i = 0; i < Math.Min(scans.Count, Pen.Distinct.Count); i++)
        {
            var evidence = new Points();
            foreach (TestRow test in scans[i].OrderBy(row => row.Delay))
            {
                evidence.Add(test.Delay!.Value, -Math.Log10(Math.Max(SmallestPValue, test.PValue!.Value)));
            }

            chart.With(new Line(evidence, Pen.Distinct[i]) { Label = scans[i].Key, ShowsPoints = true });
        }

        chart.YExtent.Include(0);
        return chart.With(new Rule(-Math.Log10(Levels.Significance)) { Label = "5% level" });
    }
}
