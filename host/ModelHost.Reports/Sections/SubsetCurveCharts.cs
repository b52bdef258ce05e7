using ModelHost.Reports.Charts;
using ModelHost.Reports.Reading;
using ModelHost.Reports.Writing;

namespace ModelHost.Reports.Sections;

/// <summary>
/// Each term's curve in the best subsets of several sizes. A term that belongs in the model keeps its shape as others
/// join it.
/// </summary>
internal static class SubsetCurveCharts
{
    private const int MostTerms = 12;

    /// <param name="results">The run.</param>
    /// <param name="subsets">The best subset of each size, for one model and variable.</param>
    /// <param name="points">Their curves.</param>
    public static IEnumerable<Chart> Of(RunResults results, List<SubsetRow> subsets, IEnumerable<SubsetCurveRow> points)
    {
        // There are pens for only a few sizes, so those nearest the chosen one are drawn. It has the first pen.
        int chosen = subsets.Find(subset => subset.Chosen)?.Size ?? 0;
        List<int> sizes =
            [.. subsets.Select(row => row.Size).OrderBy(size => Math.Abs(size - chosen)).Take(Pen.Distinct.Count)];
        Mark Curve(IGrouping<int, SubsetCurveRow> curve) =>
            new Line(Points.Of(curve, row => row.X, row => row.Estimate), Pen.Distinct[sizes.IndexOf(curve.Key)])
            {
                Label = Prose.Count(curve.Key, "term"),
            };

        foreach (var term in points.Where(row => sizes.Contains(row.Size)).GroupBy(row => row.Term).Take(MostTerms))
        {
            string whose = Prose.Caption(subsets[0].Model, results.Which(subsets[0].Variable));
            yield return new Chart("subset-curves", $"{term.Key} in the best subsets", whose)
            {
                PlotHeight = 140,
                X = new Axis(term.Key),
                Y = new Axis("effect"),
            }.With([.. term.GroupBy(row => row.Size).Select(Curve)]);
        }
    }
}
