using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace ModelHost.Numerics;

/// <summary>Upper-tail probabilities, computed directly so that small p-values keep their digits.</summary>
internal static class Tails
{
    // Beyond this Student's quantile is the normal one to five digits, and is slow to find.
    private const double ManyDegreesOfFreedom = 100_000;

    /// <summary>Half of Student's 95% interval, from the robust error if there is one.</summary>
    /// <param name="coefficient">The estimate.</param>
    /// <param name="spare">The residual degrees of freedom.</param>
    public static double? Margin95(Coefficient coefficient, double spare)
    {
        double degrees = Math.Min(spare, coefficient.RobustError?.DegreesOfFreedom ?? spare);
        return (coefficient.RobustError?.Value ?? coefficient.StandardError) is double error
            ? error * Student975(degrees)
            : null;
    }

    public static double Student975(double df) => StudentT.InvCDF(0, 1, Math.Clamp(df, 1, ManyDegreesOfFreedom), 0.975);

    public static double F(double statistic, double df1, double df2) =>
        SpecialFunctions.BetaRegularized(df2 / 2, df1 / 2, df2 / (df2 + df1 * Math.Max(0, statistic)));

    public static double ChiSquared(double statistic, double df) =>
        statistic <= 0 ? 1 : SpecialFunctions.GammaUpperRegularized(df / 2, statistic / 2);

    public static double TwoSidedNormal(double statistic) => SpecialFunctions.Erfc(Math.Abs(statistic) / Math.Sqrt(2));
}
