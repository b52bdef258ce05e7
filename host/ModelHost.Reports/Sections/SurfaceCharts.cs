using ModelHost.Reports.Charts;
using ModelHost.Reports.Reading;
using ModelHost.Reports.Writing;

namespace ModelHost.Reports.Sections;

/// <summary>Contour maps of fitted surfaces, over the region that has data.</summary>
internal static class SurfaceCharts
{
    private const int MostSurfaces = 6;
    private const int MostBands = 11;

    // Viridis, which grows lighter evenly, and so reads in grey and to colour-blind eyes.
    private static readonly int[][] Colours =
        [[68, 1, 84], [59, 82, 139], [33, 145, 140], [94, 201, 98], [253, 231, 37]];

    public static void Show(Page page, RunResults results, string model)
    {
        List<SurfaceRow[]> surfaces =
        [
            .. results.Folder
                .Read<SurfaceRow>(results.Series, key => key.Model == model && results.Variables.Contains(key.Variable))
                .GroupBy(row => (row.Variable, row.Term), (_, points) => points.ToArray()),
        ];
        page.Topic("Surfaces");
        page.Plots(surfaces.Take(MostSurfaces).Select(points => Map(results, points)));
        if (surfaces.Count > MostSurfaces)
        {
            page.Note($"Showing {MostSurfaces} of {surfaces.Count} surfaces; surfaces.csv has them all.");
        }
    }

    private static Chart Map(RunResults results, SurfaceRow[] points)
    {
        var range = new Extent();
        Array.ForEach(points, point => range.Include(point.Estimate));
        List<Tick> levels = range.Length > 0 ? new Axis().Ticks(range.Widened(0), MostBands - 1) : [];
        var grid = new SurfaceGrid(points);

        Contour Band(int band) => new(
            grid,
            band == 0 ? double.NegativeInfinity : levels[band - 1].Value,
            Shade((band + 0.5) / (levels.Count + 1)))
        {
            Label = levels.Count == 0 ? "flat"
                : band == 0 ? $"below {levels[0].Label}"
                : band == levels.Count ? $"above {levels[^1].Label}"
                : $"{levels[band - 1].Label} to {levels[band].Label}",
        };

        SurfaceRow first = points[0];
        return new Chart("surface", first.Term, Prose.Caption(first.Model, results.Which(first.Variable)))
        {
            PerRow = 2,
            PlotHeight = 280,
            X = new Axis(first.XName),
            Y = new Axis(first.ZName),
        }.With([.. Enumerable.Range(0, levels.Count + 1).Select(Band)]);
    }

    private static Pen Shade(double share)
    {
        double place = share * (Colours.Length - 1);
        int below = (int)place;
        byte[] mixed = [.. Colours[below].Zip(Colours[below + 1], (a, b) => (byte)double.Lerp(a, b, place - below))];
        return new Pen($"#{Convert.ToHexStringLower(mixed)}");
    }
}
