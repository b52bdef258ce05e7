namespace ModelHost.Numerics;

/// <summary>A linear regression's rows of coefficients.csv.</summary>
internal static class LinearCoefficients
{
    /// <summary>Any intercept, then each term that could be estimated, with both kinds of standard error.</summary>
    /// <param name="solver">The regressors.</param>
    /// <param name="fit">One of their fits.</param>
    /// <param name="names">That of each regressor.</param>
    /// <param name="variance">The noise variance, for the classical errors.</param>
    /// <param name="mayBeCorrelated">See <see cref="Sandwich.MayBeCorrelated"/>.</param>
    public static IEnumerable<Coefficient> Describe(
        this LeastSquares solver, Regression fit, IEnumerable<string> names, double variance, bool mayBeCorrelated)
    {
        (double Intercept, double[] Slopes) classical = solver.StandardErrors(variance);
        (RobustError Intercept, RobustError[] Slopes) robust = solver.RobustErrors(fit, mayBeCorrelated);
        if (solver.HasIntercept)
        {
            yield return new(Coefficient.Intercept, fit.Intercept, classical.Intercept)
            {
                RobustError = robust.Intercept,
            };
        }

        foreach ((int j, string name) in names.Index().Where(column => !solver.IsDependent(column.Index)))
        {
            yield return new(name, fit.Slopes[j], classical.Slopes[j]) { RobustError = robust.Slopes[j] };
        }
    }
}
