using ModelHost.Abstractions;

namespace ModelHost.Reports.Reading;

/// <summary>A curve of curves.csv, with its partial residuals.</summary>
/// <param name="first">Its first row.</param>
internal sealed class FittedCurve(CurveRow first)
{
    public string Model { get; } = first.Model;

    public string Variable { get; } = first.Variable;

    public string Term { get; } = first.Term;

    public CurveKind Kind { get; } = first.Kind;

    public string Against { get; } = first.Against;

    /// <summary>Which category it is for, if its term has a curve for each.</summary>
    public string Category { get; } = first.Category;

    public Points Estimate { get; } = new();

    /// <summary>The estimate less two standard errors.</summary>
    public Points Lower { get; } = new();

    /// <summary>The estimate plus two standard errors.</summary>
    public Points Upper { get; } = new();

    public Points Partials { get; } = new();

    /// <summary>The curve's argument in a random sample of the rows, without the extremes kept beside it.</summary>
    public List<double> Arguments { get; } = [];

    public static List<FittedCurve> Read(
        ResultFolder folder, string series, HashSet<string> models, IReadOnlyList<string> variables)
    {
        bool IsWanted(RowKey key) => models.Contains(key.Model) && variables.Contains(key.Variable);

        List<FittedCurve> curves = [];
        foreach (CurveRow row in folder.Read<CurveRow>(series, IsWanted))
        {
            // Grids ascend, so a step back starts another curve of the same name.
            bool continues = curves is [.., FittedCurve last] && last.IsOf(row, row.Term, row.Category)
                && row.Against == last.Against && row.X >= last.Estimate.X[^1];
            if (!continues)
            {
                curves.Add(new FittedCurve(row));
            }

            curves[^1].Add(row);
        }

        FittedCurve? curve = null;
        foreach (PartialRow row in folder.Read<PartialRow>(series, IsWanted))
        {
            bool Owns(FittedCurve? other) => other?.IsOf(row, row.Term, row.Category) == true;
            curve = Owns(curve) ? curve : curves.Find(Owns);
            curve?.Partials.Add(row.X, row.Partial);
            if (!row.Extreme)
            {
                curve?.Arguments.Add(row.X);
            }
        }

        return curves;
    }

    private bool IsOf(Row row, string term, string category) =>
        row.IsOf(Model, Variable) && term == Term && category == Category;

    private void Add(CurveRow row)
    {
        Estimate.Add(row.X, row.Estimate);
        Lower.Add(row.X, row.Estimate - (2 * row.StdError));
        Upper.Add(row.X, row.Estimate + (2 * row.StdError));
    }
}
