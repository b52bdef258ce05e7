using ModelHost.Reports.Charts;
using ModelHost.Reports.Reading;
using ModelHost.Reports.Writing;

namespace ModelHost.Reports.Sections;

/// <summary>One plot for each season, factor or Fourier term, as the study wrote it.</summary>
internal static class ProfileCharts
{
    private const int MostProfiles = 12;
    private const int MostNamed = 30;
    private const int MostWhiskers = 24;

    public static void Show(Page page, RunResults results, string model)
    {
        List<List<ProfileRow>> profiles =
        [
            .. results.Folder
                .Read<ProfileRow>(results.Series, key => key.Model == model && results.Variables.Contains(key.Variable))
                .GroupBy(row => (row.Variable, row.Term, row.Regime), (_, rows) => rows.ToList()),
        ];
        page.Topic("Seasons and categories", "Whiskers and bands are the 95% intervals of the coefficients.");
        int perRow = profiles.Count is 1 or 2 or 4 ? 2 : 3;
        page.Plots(profiles.Take(MostProfiles).Select(rows => Plot(results, rows, perRow)));
        if (profiles.Count > MostProfiles)
        {
            page.Note($"Showing {MostProfiles} of {profiles.Count} terms; profiles.csv has them all.");
        }
    }

    private static Chart Plot(RunResults results, List<ProfileRow> rows, int perRow)
    {
        ProfileRow first = rows[0];
        string regime = first.Regime is null ? "" : $"regime {Prose.Amount(first.Regime)}";
        bool isNamed = first.Category != "" && rows.Count <= MostNamed;
        bool isCycle = first.X == 0;

        // The reference has no interval, as its effect is 0 by definition.
        bool hasReference = !isCycle && first is { Estimate: 0, Lo95: null };
        string reference = first.Category != "" ? first.Category : "season 1";
        var effect = new Axis(hasReference ? $"effect against {reference}" : isCycle ? "effect" : "coefficient");
        string position = isCycle ? $"{first.Against}, over one cycle"
            : first.Category != "" ? $"{first.Against}, by place in order"
            : first.Against;
        var chart = new Chart("profile", first.Term, Prose.Caption(first.Model, results.Which(first.Variable), regime))
        {
            PerRow = perRow,
            PlotHeight = Math.Max(perRow == 2 ? 200 : 170, isNamed ? 18 * rows.Count : 0),
            X = isNamed ? effect : Axis.Whole(position),
            Y = isNamed ? new NameAxis(rows.ConvertAll(row => row.Category)) : effect,
        }.With(new Rule(0) { IsUpright = isNamed });

        Points Along(Func<ProfileRow, double?> figure) => Points.Of(rows, row => row.X, figure);
        if (isCycle || (first.Category == "" && rows.Count > MostWhiskers))
        {
            Points lower = Along(row => row.Lo95 ?? row.Estimate), upper = Along(row => row.Hi95 ?? row.Estimate);
            return chart.With(
                new Line(Along(row => row.Estimate), Pen.Main), new ShadedBand(lower, upper, Pen.PaleTint));
        }

        var estimates = new Points();
        var whiskers = new Points();
        foreach (ProfileRow row in rows)
        {
            Add(estimates, row, row.Estimate);
            Add(whiskers, row, row.Lo95);
            Add(whiskers, row, row.Hi95);
        }

        Mark[] join = first.Category == "" ? [new Line(estimates, Pen.Main with { Width = 1 })] : [];
        return chart.With(
            [.. join, new Strokes(whiskers, Pen.Main), new Dots(estimates, Pen.Main) { Diameter = 6, Opacity = 1 }]);

        void Add(Points points, ProfileRow row, double? value) =>
            points.Add(isNamed ? value ?? double.NaN : row.X, isNamed ? 1 - row.X : value);
    }
}
