using MathNet.Numerics;

namespace ModelHost.Numerics;

/// <summary>Upper-tail probabilities, computed directly so that small p-values keep their digits.</summary>
internal static class Tails
{
    public static double F(double statistic, double df1, double df2) =>
        SpecialFunctions.BetaRegularized(df2 / 2, df1 / 2, df2 / (df2 + df1 * Math.Max(0, statistic)));

    public static double ChiSquared(double statistic, double df) =>
        statistic <= 0 ? 1 : SpecialFunctions.GammaUpperRegularized(df / 2, statistic / 2);

    public static double TwoSidedNormal(double statistic) => SpecialFunctions.Erfc(Math.Abs(statistic) / Math.Sqrt(2));
}
