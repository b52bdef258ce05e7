using ModelHost.Numerics;

namespace ModelHost.Evaluation;

/// <summary>A 95% band.</summary>
/// <param name="HalfWidth">As a function of x.</param>
/// <param name="IsSmoothers">Whether the smoother gave it, and not the fitter.</param>
internal sealed record ReportedBand(Func<double, double> HalfWidth, bool IsSmoothers);

/// <summary>The 95% bands that a fit reports for the effects of single lags.</summary>
/// <param name="equation">The fit's description.</param>
/// <param name="specification">Names the lags.</param>
/// <param name="kept">The lags of each term that it kept.</param>
internal sealed class ReportedBands(Equation equation, Specification specification, IReadOnlyList<Lag[]> kept)
{
    private const double Quantile = 1.959964;

    /// <summary>The band of an effect, or null if it has none.</summary>
    /// <param name="lag">The effect's argument.</param>
    /// <param name="centre">Its mean over the fitted rows, where a centred line has no error.</param>
    public ReportedBand? Of(Lag lag, double centre)
    {
        // An effect that is spread over several terms, as in a polynomial, has no band of its own.
        if (kept.Count(lags => lags.Contains(lag)) != 1)
        {
            return null;
        }

        Term own = specification.Terms.FirstOrDefault(term => term.AsLag == lag)
            ?? specification.LagTerms?.GetValueOrDefault(lag)
            ?? specification.Lag(lag.Column, lag.Steps);
        string name = own.Name;
        if (equation.Curves.FirstOrDefault(curve => curve.Kind == CurveKind.Term && curve.Term == name) is { } curve)
        {
            double[] grid = [.. curve.X];
            return grid.Length > 1 && curve.StandardErrors.Count == grid.Length
                ? new(x => Quantile * Interpolate(grid, curve.StandardErrors, At(own, x)), curve.HasSmoothersErrors)
                : null;
        }

        return own.AsLag is not null && equation.Coefficients.Where(coefficient => coefficient.Term == name).ToArray()
            is [{ Regime: null } slope] && Tails.Margin95(slope, double.PositiveInfinity) is double margin
            ? new(x => margin * Math.Abs(x - centre), IsSmoothers: false)
            : null;
    }

    // A lag's own term, which under a family may be such as log(y(-1) + 1), where that lag is x.
    private double At(Term term, double x)
    {
        if (term.AsLag is not null)
        {
            return x;
        }

        ReadOnlyMemory<double> column = Enumerable.Repeat(x, term.Memory + 1).ToArray();
        int targets = specification.Targets.Count;
        var frame = new Frame(specification.Targets, targets, [.. Enumerable.Repeat(column, targets)]);
        return term.Evaluate(new Sample(frame, [term.Memory])).Span[0];
    }

    private static double Interpolate(double[] grid, IReadOnlyList<double> values, double x)
    {
        int found = Array.BinarySearch(grid, x);
        if (found >= 0)
        {
            return values[found];
        }

        int above = Math.Clamp(~found, 1, grid.Length - 1);
        double share = (x - grid[above - 1]) / (grid[above] - grid[above - 1]);
        return double.Lerp(values[above - 1], values[above], Math.Clamp(share, 0, 1));
    }
}
