using ModelHost.Abstractions;
using ModelHost.Reports.Charts;
using ModelHost.Reports.Reading;
using ModelHost.Reports.Writing;

namespace ModelHost.Reports.Sections;

/// <summary>Plots of fitted curves and index weights.</summary>
internal static class CurveCharts
{
    private const int MostCurves = 18;
    private const int MostWeights = 24;

    public static void Show(Page page, RunResults results, List<FittedCurve> curves)
    {
        // The curves of a term's categories share a plot.
        List<FittedCurve[]> plots =
        [
            .. curves.GroupBy(curve => curve.Category == "" ? curve : (object)(curve.Variable, curve.Term))
                .Select(plot => plot.ToArray()),
        ];
        int perRow = plots.Count is 1 or 2 or 4 && !curves.Exists(curve => curve.Kind == CurveKind.Link) ? 2 : 3;
        List<Chart> charts = [];

        // Where some must go, the straight lines go first.
        IEnumerable<FittedCurve[]> shown =
            plots.Count > MostCurves ? plots.OrderBy(plot => IsLine(plot[0])).Take(MostCurves) : plots;
        foreach (IGrouping<string, FittedCurve[]> equation in shown.GroupBy(plot => plot[0].Variable))
        {
            charts.AddRange(equation.Select(plot =>
                plot[0].Category == "" ? Curve(results, plot[0], perRow) : Categories(results, plot, perRow)));
            if (equation.FirstOrDefault(plot => plot[0].Kind == CurveKind.Link) is [FittedCurve link])
            {
                charts.Add(Weights(results, link.Model, link.Variable));
            }
        }

        page.Plots(charts);
        if (plots.Count > MostCurves)
        {
            page.Note($"Showing {MostCurves} of {plots.Count} curves; curves.csv has them all.");
        }

        bool IsLine(FittedCurve curve) => results.Terms.Exists(
            row => row.IsOf(curve.Model, curve.Variable) && row.Term == curve.Term && row.Form == TermForm.Linear);
    }

    // Past the pens that can be told apart, the curves are drawn alike, with no bands and no legend.
    private static Chart Categories(RunResults results, FittedCurve[] curves, int perRow)
    {
        FittedCurve first = curves[0];
        bool isFew = curves.Length <= Pen.Distinct.Count;
        string count = isFew ? "" : Prose.Count(curves.Length, "curve");
        var chart = new Chart("term", first.Term, Prose.Caption(first.Model, results.Which(first.Variable), count))
        {
            PerRow = perRow,
            PlotHeight = perRow == 2 ? 200 : 170,
            X = new Axis(first.Against),
            Y = new Axis("effect"),
        };
        if (!isFew)
        {
            return chart.With([.. curves.Select(curve => new Line(curve.Estimate, Pen.Main with { Width = 1 }))]);
        }

        IEnumerable<(FittedCurve Curve, Pen Pen)> drawn = curves.Zip(Pen.Distinct);
        return chart.With(
        [
            .. drawn.Select(one => new Line(one.Curve.Estimate, one.Pen) { Label = one.Curve.Category }),
            .. drawn.Select(one =>
                new ShadedBand(one.Curve.Lower, one.Curve.Upper, one.Pen with { Opacity = 0.16 }) { Reach = 0.1 }),
        ]);
    }

    private static Chart Curve(RunResults results, FittedCurve curve, int perRow)
    {
        string kind = CellText.Word(curve.Kind);
        string quantity = curve.Kind switch
        {
            CurveKind.Term => "effect",
            CurveKind.Local => "local estimate",
            CurveKind.Response => "transformed response",
            CurveKind.Scale => "standard deviation of the error",
            _ => kind,
        };
        var chart = new Chart(kind, curve.Term, Prose.Caption(curve.Model, results.Which(curve.Variable)))
        {
            PerRow = perRow,
            PlotHeight = perRow == 2 ? 200 : 170,
            X = new Axis(curve.Against),
            Y = new Axis(quantity),
        };
        if (curve.Partials.Count > 0)
        {
            chart.With(new Dots(curve.Partials, Pen.Faint));
        }

        if (curve.Kind is CurveKind.Coefficient or CurveKind.Local)
        {
            chart.With(new Rule(0));
        }

        return chart.With(
            new Line(curve.Estimate, Pen.Main),
            new ShadedBand(curve.Lower, curve.Upper, Pen.PaleTint) { Reach = 0.5 });
    }

    /// <summary>An equation's index weights, which are its coefficients of lagged targets.</summary>
    private static Chart Weights(RunResults results, string model, string variable)
    {
        List<CoefficientRow> weights =
        [
            .. results.Coefficients
                .Where(row => row.IsOf(model, variable) && IsLaggedTarget(row.Term))
                .Take(MostWeights),
        ];
        var estimates = new Points();
        var whiskers = new Points();
        foreach (CoefficientRow weight in weights)
        {
            double level = -estimates.Count;
            double estimate = weight.Estimate;
            double margin = 2 * (weight.StdErrorRobust ?? weight.StdError) ?? double.NaN;
            estimates.Add(estimate, level);
            whiskers.Add(estimate - margin, level);
            whiskers.Add(estimate + margin, level);
        }

        return new Chart("weights", "Index weights", Prose.Caption(model, results.Which(variable)))
        {
            PlotHeight = Math.Max(170, 18 * weights.Count),
            X = new Axis("weight ± 2 standard errors"),
            Y = new NameAxis(weights.ConvertAll(row => row.Term)),
        }.With(
            new Rule(0) { IsUpright = true },
            new Strokes(whiskers, Pen.Main),
            new Dots(estimates, Pen.Main) { Diameter = 7, Opacity = 1 });

        bool IsLaggedTarget(string term) => term.LastIndexOf("(-", StringComparison.Ordinal) is > 0 and int lag
            && results.Run.Targets.Contains(term[..lag].Trim('`'));
    }
}
