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
        int perRow = curves.Count is 1 or 2 or 4 && !curves.Exists(curve => curve.Kind == CurveKind.Link) ? 2 : 3;
        List<Chart> charts = [];

        // Where some must go, the straight lines go first.
        IEnumerable<FittedCurve> shown = curves.Count > MostCurves ? curves.OrderBy(IsLine).Take(MostCurves) : curves;
        foreach (IGrouping<string, FittedCurve> equation in shown.GroupBy(curve => curve.Variable))
        {
            charts.AddRange(equation.Select(curve => Curve(results, curve, perRow)));
            if (equation.FirstOrDefault(curve => curve.Kind == CurveKind.Link) is FittedCurve link)
            {
                charts.Add(Weights(results, link.Model, link.Variable));
            }
        }

        page.Plots(charts);
        if (curves.Count > MostCurves)
        {
            page.Note($"Showing {MostCurves} of {curves.Count} curves; curves.csv has them all.");
        }

        bool IsLine(FittedCurve curve) => results.Terms.Exists(
            row => row.IsOf(curve.Model, curve.Variable) && row.Term == curve.Term && row.Form == TermForm.Linear);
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
