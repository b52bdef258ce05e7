using ModelHost.Reports.Reading;
using ModelHost.Reports.Writing;

namespace ModelHost.Reports.Sections;

/// <summary>How the fits vary over many series.</summary>
internal static class SummariesSection
{
    public static void Write(Page page, RunResults results)
    {
        page.Section("Across series");
        page.Topic(
            "Terms",
            "The share of series that keep a term, or fit it a curve. Of those that test it, the share that reject "
            + "linearity at 5% by the robust test.");
        page.Table(
            results.TermSummaries.GroupBy(row => (row.Scenario, row.Model)).Where(Varies)
                .SelectMany(terms => terms),
            columns => columns
                .Name("Scenario", row => row.Scenario)
                .Model()
                .Variable(results)
                .Name("Term", row => row.Term)
                .Amount("Series", row => row.Count)
                .Share("Kept", row => row.Kept)
                .Share("Smooth", row => row.Smooth)
                .Share("Nonlinear", row => row.Nonlinear));

        page.Topic("Orders chosen");
        page.Table(
            results.Folder.Read<OrderSummaryRow>(),
            columns => columns
                .Name("Scenario", row => row.Scenario)
                .Model()
                .Variable(results)
                .Amount("Order", row => row.Order)
                .Amount("Series", row => row.Count)
                .Share("Share", row => row.Share));

        page.Topic("Estimates", "In a simulation, the mean standard error should be near the spread of the estimates.");
        page.Table(
            results.Folder.Read<CoefficientSummaryRow>(),
            columns => columns
                .Name("Scenario", row => row.Scenario)
                .Model()
                .Variable(results)
                .Amount("Regime", row => row.Regime)
                .Name("Term", row => row.Term)
                .Amount("Series", row => row.Count)
                .Number("Truth", row => row.Truth)
                .Number("Mean", row => row.Mean)
                .Number("Standard deviation", row => row.Sd)
                .Number("Mean standard error", row => row.MeanStdError)
                .Estimate("Bias", row => row.Bias, row => row.McError)
                .Estimate("95% intervals cover", row => row.Coverage, row => row.CoverageMcError));
    }

    /// <summary>A model that always keeps every term as a line has nothing to tell.</summary>
    private static bool Varies(IEnumerable<TermSummaryRow> terms) =>
        terms.Any(row => row.Kept < 1 || row.Smooth > 0 || row.Nonlinear is not null);
}
