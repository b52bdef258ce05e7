using ModelHost.Numerics;

namespace ModelHost.Diagnostics;

/// <summary>Glejser's test of whether the size of an error follows recent sizes or the level.</summary>
internal static class ChangingVariance
{
    // It is reported beside every verdict, so it should seldom be by chance.
    private const double Level = 0.01;

    // The weight of the past in the running mean size, as in a usual GARCH model.
    private const double Memory = 0.8;

    // The mean may bend in this many lags, lest a nonlinear mean pass for a changing variance.
    private const int CurvedLags = 2;

    /// <summary>The row of diagnostics.csv, if the variance changes.</summary>
    public static IEnumerable<Finding> Find(Autoregression model, IReadOnlyList<ReadOnlyMemory<double>> regressors)
    {
        int count = model.Count, curved = Math.Min(CurvedLags, model.Order);
        IEnumerable<ReadOnlyMemory<double>> bends =
            Enumerable.Range(1, curved).SelectMany(delay => NonlinearTerms.Transition(model, curved, delay));
        var mean = new LeastSquares(count, [.. regressors, .. bends], intercept: true);
        double[] errors = mean.Fit(model.Response).Residuals, sizes = Array.ConvertAll(errors, Math.Abs);

        double[] recent = new double[count], fitted = model.Response.ToArray();
        Vectors.AddScaled(fitted, -1, errors);
        recent[0] = Vectors.Mean(sizes);
        for (int i = 1; i < count; i++)
        {
            recent[i] = double.Lerp(sizes[i - 1], recent[i - 1], Memory);
        }

        var scale = new LeastSquares(count, [recent, fitted], intercept: true);
        double left = scale.Fit(sizes).ResidualSumOfSquares, gain = Vectors.CentredSumOfSquares(sizes) - left;
        int tested = scale.Rank - 1, spare = count - mean.Rank - tested;
        return tested > 0 && spare > 0 && left > 1e-12 * count
            && Tails.F(gain / tested / (left / spare), tested, spare) is < Level and double pValue
            ? [new Finding("changing variance", "found", pValue, "the variance changes")]
            : [];
    }
}
