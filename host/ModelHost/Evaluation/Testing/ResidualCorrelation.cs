using ModelHost.Numerics;
using ModelHost.Tables;

namespace ModelHost.Evaluation;

/// <summary>The check of every fit for strong autocorrelation in its residuals.</summary>
internal static class ResidualCorrelation
{
    // A weaker one explains under a tenth of the residuals' variance, however long the series.
    private const double Strong = 0.3;

    // Nobody asked for the check, so it should seldom speak by chance.
    private const double Level = 0.01;

    // A year of months is always examined.
    private const int FewestLags = 12;

    /// <summary>The finding, if the largest autocorrelation of the first lags and the season is strong.</summary>
    public static IEnumerable<Finding> Find(Residuals residuals, int target, int? period)
    {
        var shocks = new Correlogram(TestedValues.ShocksOf(residuals, target));
        int[] lags =
            [.. Enumerable.Range(1, FewestLags).Union([period ?? 1]).Where(lag => lag <= shocks.Count / 4)];
        double left = Vectors.CentredSumOfSquares(residuals.Values[target].Span);
        bool isRounding = left <= 1e-20 * Vectors.SumOfSquares(residuals.Sample.Response(target).Span);
        if (!shocks.Varies || lags.Length == 0 || isRounding)
        {
            yield break;
        }

        int strongest = lags.MaxBy(lag => Math.Abs(shocks.With(shocks, lag)));
        double correlation = shocks.With(shocks, strongest);
        if (Math.Abs(correlation) >= Strong
            && lags.Length * Tails.TwoSidedNormal(correlation / shocks.RobustError(strongest)) < Level)
        {
            string detail = FormattableString.Invariant(
                $"the residuals have an autocorrelation of {correlation:F2} at lag {strongest}");
            yield return new Finding(DiagnosticRow.Autocorrelation, DiagnosticRow.Found, correlation, detail);
        }
    }
}
