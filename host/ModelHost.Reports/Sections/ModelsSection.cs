using ModelHost.Abstractions;
using ModelHost.Reports.Charts;
using ModelHost.Reports.Reading;
using ModelHost.Reports.Writing;

namespace ModelHost.Reports.Sections;

/// <summary>Each featured model: its fit, curves, coefficients, searches, residuals and checks.</summary>
internal static class ModelsSection
{
    /// <summary>Adds the size and closeness of the fit that each row leads to.</summary>
    public static PageColumns<TRow> Fit<TRow>(this PageColumns<TRow> columns, Func<TRow, ModelRow?> fit) => columns
        .Amount("Rows", row => fit(row)?.N)
        .Amount("Order", row => fit(row)?.Order)
        .Amount("df", row => fit(row)?.Df)
        .Number("Residual variance", row => fit(row)?.ResidualVariance)
        .Fixed("R²", row => fit(row)?.R2, decimals: 3);

    /// <summary>A sentence that names the series shown in detail, if there are many.</summary>
    public static string OfSeries(RunResults results) =>
        results.Run.HasManySeries ? $" Shown for series {results.Series} only." : "";

    public static void Write(Page page, RunResults results, ResidualCharts residuals)
    {
        if (results.Featured.Count == 0)
        {
            return;
        }

        ILookup<string, Chart> trajectories = TrajectoryCharts.ByModel(results);
        ILookup<RowKey, SubsetCurveRow> subsetCurves = results.Folder
            .Read<SubsetCurveRow>(results.Series, key => results.Featured.Contains(key.Model))
            .ToLookup(row => row.Key);
        ILookup<string, SubsetRow> searches = results.Rows<SubsetRow>().ToLookup(row => row.Model);
        ILookup<string, DiagnosticRow> diagnostics = results.Rows<DiagnosticRow>().ToLookup(row => row.Model);

        page.Section("Models");
        page.Note(Introduction(results));
        foreach (string model in results.Featured)
        {
            string rank = results.Ranking.Of(model)?.Rank is int place ? $"rank {place}" : "";
            page.Subsection($"{Prose.Name(model)} <small>{Prose.Caption(rank, results.ScaleOf(model))}</small>");
            page.Table(
                results.Fits.Where(fit => fit.Model == model && (fit.N is not null || fit.Message != "")),
                columns => columns
                    .Variable(results)
                    .Fit(fit => fit)
                    .Fixed("AIC", fit => fit.AicRegimes is null ? null : fit.Aic, decimals: 1)
                    .Fixed("AIC over regimes", fit => fit.AicRegimes, decimals: 1)
                    .Number("BIC", fit => fit.Bic)
                    .Text("Note", fit => fit.Message));

            Curves(page, results, model);
            ProfileCharts.Show(page, results, model);
            Estimates(page, results, model);

            page.Topic("Over time");
            page.Plots(trajectories[model]);

            Searches(page, results, [.. searches[model]]);
            page.Plots(searches[model].Where(row => row.IsOfSubsets && results.Variables.Contains(row.Variable))
                .GroupBy(row => row.Key)
                .SelectMany(subsets => SubsetCurveCharts.Of(results, [.. subsets], subsetCurves[subsets.Key])));

            page.Topic("Residuals");
            page.Plots(results.Variables.SelectMany(variable => residuals.Of(model, variable)));

            page.Topic("Tests");
            TestsSection.Tabulate(page, results, results.Tests.Where(test => test.Model == model));

            page.Topic("Diagnostics");
            page.Table(
                diagnostics[model],
                columns => columns
                    .Variable(results)
                    .Text("Check", row => row.Check)
                    .Text("Verdict", row => row.Verdict)
                    .Number("Value", row => row.Value)
                    .Text("Detail", row => row.Detail));
        }
    }

    private static Markup Introduction(RunResults results)
    {
        int total = results.Run.Models.Count;
        string selection = results.Featured.Count < total
            ? $"Showing {results.Featured.Count} of {total} models; the CSV tables hold them all. "
            : "";
        return $"""
            {selection}These fits use all the rows. A band is two standard errors either side, and
            dots are partial residuals, thinned if there are many.{OfSeries(results)}
            """;
    }

    private static void Curves(Page page, RunResults results, string model)
    {
        List<FittedCurve> curves = results.Curves.FindAll(curve => curve.Model == model);
        page.Topic(curves.Exists(curve => curve.Kind == CurveKind.Link) ? "Links and index weights" : "Curves");
        CurveCharts.Show(page, results, curves);
        SurfaceCharts.Show(page, results, model);
    }

    private static void Estimates(Page page, RunResults results, string model)
    {
        // Where every term is linear, the coefficients say it all.
        List<TermRow> terms = results.Terms.FindAll(row => row.Model == model);
        page.Topic("Terms");
        page.Table(
            terms.Exists(row => row.Form != TermForm.Linear || row.PLinear is not null) ? AsWritten(terms) : [],
            columns => columns
                .Variable(results)
                .Name("Term", row => row.Term)
                .Text("Form", row => CellText.Word(row.Form))
                .Amount("df", row => row.Df)
                .PValue("Linearity p-value", row => row.PLinear)
                .PValue("Robust p-value", row => row.PLinearRobust)
                .Percent("Weight", row => row.Weight));

        // The many coefficients of a season come last, where a long table is folded.
        HashSet<string> members = [.. terms.Where(row => row.PartOf != "").Select(row => row.Term)];
        page.Topic("Coefficients");
        page.Table(
            results.Coefficients.Where(row => row.Model == model).OrderBy(row => members.Contains(row.Term)),
            columns => columns
                .Variable(results)
                .Amount("Regime", row => row.Regime)
                .Name("Term", row => row.Term)
                .Number("Estimate", row => row.Estimate)
                .Number("Standard error", row => row.StdError)
                .Number("Robust error", row => row.StdErrorRobust)
                .Number("95% from", row => row.Lo95)
                .Number("to", row => row.Hi95));
    }

    /// <summary>One row for all the members of a season, a factor or a Fourier term.</summary>
    private static IEnumerable<TermRow> AsWritten(List<TermRow> terms) =>
        from parts in terms.GroupBy(row => (row.Key, Name: row.PartOf != "" ? row.PartOf : row.Term))
        select parts.First().PartOf == "" ? parts.First() : new TermRow
        {
            Key = parts.Key.Key,
            Term = parts.Key.Name,
            Form = TermForm.Linear,
            Df = parts.Sum(row => row.Df),
        };

    private static void Searches(Page page, RunResults results, List<SubsetRow> candidates)
    {
        page.Topic("Selection");
        page.Plots(results.Variables.SelectMany(variable => candidates
            .Where(row => row.Variable == variable)
            .GroupBy(row => row.Search)
            .Select(search => Search(results, [.. search]))));
        page.Table(
            candidates.Where(row => row.IsOfSubsets),
            columns => columns
                .Variable(results)
                .Amount("Size", row => row.Size)
                .Text("Best subset", row => row.Terms)
                .Fixed("R²", row => row.R2, decimals: 3)
                .Number("Residual variance", row => row.ResidualVariance)
                .Text("", row => row.Chosen ? "chosen" : ""));
    }

    private static Chart Search(RunResults results, List<SubsetRow> candidates)
    {
        bool byOrder = candidates[0].IsOfOrders;
        Points PointsOf(IEnumerable<SubsetRow> rows) =>
            Points.Of(rows, row => row.Size, row => byOrder ? row.ResidualVariance : row.R2);

        string whose = Prose.Caption(candidates[0].Model, results.Which(candidates[0].Variable));
        Points chosen = PointsOf(candidates.Where(row => row.Chosen));
        return new Chart("selection", byOrder ? "Residual variance by order" : "R² by subset size", whose)
        {
            PlotHeight = 140,
            X = Axis.Whole(byOrder ? "order" : "number of terms"),
        }.With(
            new Line(PointsOf(candidates), Pen.Main) { ShowsPoints = true },
            new Dots(chosen, Pen.Accent) { Label = chosen.Count > 0 ? "chosen" : "", Diameter = 10, Opacity = 1 });
    }
}
