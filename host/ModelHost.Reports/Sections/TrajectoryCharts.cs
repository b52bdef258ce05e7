using ModelHost.Reports.Charts;
using ModelHost.Reports.Reading;
using ModelHost.Reports.Writing;

namespace ModelHost.Reports.Sections;

/// <summary>Plots of what the featured models estimate over time, such as the probabilities of regimes.</summary>
internal static class TrajectoryCharts
{
    private const int MostRuns = 800;

    /// <summary>Each model's charts, from one pass over trajectories.csv.</summary>
    public static ILookup<string, Chart> ByModel(RunResults results)
    {
        bool IsWanted(RowKey key) => results.Featured.Contains(key.Model) && results.Variables.Contains(key.Variable);

        List<(TrajectoryRow First, ThinnedLine Line)> lines = [];
        foreach (TrajectoryRow row in results.Folder.Read<TrajectoryRow>(results.Series, IsWanted))
        {
            if (lines is not [.., var (first, _)] || first.Key != row.Key || first.Quantity != row.Quantity)
            {
                lines.Add((row, new ThinnedLine(MostRuns)));
            }

            lines[^1].Line.Add(TimePositions.Position(row.Time), row.Value);
        }

        return lines.ToLookup(line => line.First.Model, line => Plot(results, line.First, line.Line));
    }

    // A quantity that decides the regime is drawn with its thresholds.
    private static Chart Plot(RunResults results, TrajectoryRow first, ThinnedLine line) =>
        new Chart("trajectory", first.Quantity, Prose.Caption(first.Model, results.Which(first.Variable)))
        {
            PerRow = 1,
            PlotHeight = 110,
            X = TimeAxis.For(TimePositions.GrainOf(first.Time)),
        }.With(
        [
            new Line(line.ToPoints(), Pen.Main with { Width = 1.2 }),
            .. results.Coefficients
                .Where(row => row.Key == first.Key && row.ThresholdOf == first.Quantity)
                .Select(threshold => new Rule(threshold.Estimate)),
        ]);
}
