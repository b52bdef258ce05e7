using ModelHost.Reports.Charts;
using ModelHost.Reports.Reading;
using ModelHost.Reports.Writing;

namespace ModelHost.Reports.Sections;

/// <summary>The models compared across many series, and the diagram of their mean ranks.</summary>
internal static class MeanRanksTopic
{
    private const int MostDiagrams = 6, MostModels = 40;

    public static void Write(Page page, RunResults results)
    {
        if (results.AcrossSeries.Count == 0)
        {
            return;
        }

        page.Topic(
            $"By the {MeasureNames.SpellOut(results.Ranking.Criterion)}, series by series",
            "Each series counts once, whatever its size. Two models differ at 5% where their bars do not overlap "
            + "(Nemenyi's test). The ratio to the baseline is a geometric mean.");
        var cases = results.AcrossSeries.Where(row => row.MeanRank is not null)
            .OrderBy(row => row.MeanRank)
            .GroupBy(row => Prose.Caption(row.Scenario, results.Which(row.Variable)));
        page.Plots(cases.Take(MostDiagrams).Select(one => Diagram(one.Key, [.. one.Take(MostModels)])));
        page.Table(
            results.AcrossSeries.GroupBy(row => (row.Scenario, row.Variable))
                .SelectMany(rivals => rivals.OrderBy(row => row.MeanRank ?? double.MaxValue)),
            columns => columns
                .Name("Scenario", row => row.Scenario)
                .Variable(results)
                .Model()
                .Fixed("Mean rank", row => row.MeanRank, decimals: 2)
                .Figure("Beats the baseline", row => row.PValue is null ? "" : Prose.OutOf(row.Wins, row.Count))
                .Fixed("Ratio to the baseline", row => row.Relative, decimals: 3)
                .PValue("Wilcoxon p-value", row => row.PValue));
    }

    private static Chart Diagram(string subject, List<ComparisonSummaryRow> models)
    {
        double half = models[0].CriticalDistance!.Value / 2;
        (Points ranks, Points bars) = (new(), new());
        foreach ((int index, double rank) in models.Select(row => row.MeanRank!.Value).Index())
        {
            ranks.Add(rank, -index);
            bars.Add(rank - half, -index);
            bars.Add(rank + half, -index);
        }

        string friedman = $"Friedman {Prose.PEquals(models[0].FriedmanPValue)}";
        var chart = new Chart("mean-ranks", "Mean ranks", Prose.Caption(subject, friedman))
        {
            FileName = $"mean-ranks {subject}",
            PerRow = 2,
            PlotHeight = Math.Max(100, 22 * models.Count),
            X = new Axis($"mean rank by {MeasureNames.Abbreviate(models[0].Measure)}"),
            Y = new NameAxis(models.ConvertAll(row => row.Model)),
        };
        chart.YExtent.Include(0.4);
        chart.YExtent.Include(0.6 - models.Count);
        return chart.With(
            new Rule(ranks.X[0] + half) { IsUpright = true },
            new Strokes(bars, Pen.Main),
            new Dots(ranks, Pen.Main) { Diameter = 7, Opacity = 1 });
    }
}
