using MemoryPack;
using ModelHost.Numerics;

namespace ModelHost.Results;

/// <summary>The figures of one target's fit for models.csv, on the transformed scale.</summary>
[MemoryPackable]
internal sealed partial record FitSummary(
    int Count,
    int? Order,
    double DegreesOfFreedom,
    double ResidualSumOfSquares,
    double TotalSumOfSquares,
    bool Converged,
    double LikelihoodVariance,
    double RegimeVariance,
    double? FamilyDeviance = null)
{
    public double ResidualVariance => ResidualSumOfSquares / Count;

    public double? RSquared => TotalSumOfSquares > 0 ? 1 - ResidualSumOfSquares / TotalSumOfSquares : null;

    public double? Aic => Deviance + 2 * DegreesOfFreedom;

    /// <summary>The sum of the regimes' own AICs. A model without regimes has a regime variance of 0.</summary>
    public double? AicOverRegimes =>
        RegimeVariance > 0 ? Count * Math.Log(RegimeVariance) + 2 * DegreesOfFreedom : null;

    public double? Bic => Deviance + Math.Log(Count) * DegreesOfFreedom;

    public double? Gcv => DegreesOfFreedom < Count && FamilyDeviance is null
        ? ResidualVariance / Math.Pow(1 - DegreesOfFreedom / Count, 2)
        : null;

    private double? Deviance =>
        FamilyDeviance ?? (LikelihoodVariance > 0 ? Count * Math.Log(LikelihoodVariance) : null);

    public static FitSummary Of(Residuals residuals, int target, Equation equation)
    {
        ReadOnlySpan<double> actual = residuals.Sample.Response(target).Span, errors = residuals.Values[target].Span;
        (double mean, double total, double unexplained) = (0, 0, 0);
        for (int i = 0; i < actual.Length; i++)
        {
            mean += (actual[i] - actual[0]) / actual.Length;
            unexplained += errors[i] * errors[i];
        }

        foreach (double value in actual)
        {
            total += (value - actual[0] - mean) * (value - actual[0] - mean);
        }

        double variance = equation.LikelihoodVariance ?? unexplained / actual.Length;
        double byRegime = equation.RegimeVariance ?? 0;
        return double.IsFinite(equation.DegreesOfFreedom + total + unexplained + variance + byRegime)
            ? new FitSummary(
                actual.Length,
                equation.Order,
                equation.DegreesOfFreedom,
                unexplained,
                total,
                equation.Converged,
                variance,
                byRegime,
                residuals.Deviances is { } rows ? Vectors.Sum(rows[target].Span) : null)
            : throw new ModelException("the degrees of freedom or the sums of squares are not finite");
    }
}
