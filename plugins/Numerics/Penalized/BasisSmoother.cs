namespace ModelHost.Numerics;

/// <summary>A smoother that is given by its basis and penalty alone. The smooth follows from them.</summary>
public abstract class BasisSmoother : IBasisSmoother
{
    /// <inheritdoc/>
    public abstract PenalizedBasis CreateBasis(ReadOnlySpan<double> x);

    /// <summary>
    /// The penalised regression on the basis. Unless the basis fixes lambda, the smoothness moves the degrees of
    /// freedom geometrically from the whole basis to a straight line.
    /// </summary>
    public double[] Smooth(
        ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> weights, double smoothness)
    {
        PenalizedBasis basis = CreateBasis(x);
        double[] fitted = y.ToArray();
        var regression = new PenalizedRegression(
            [Block.Smooth(x.ToArray(), basis)],
            [fitted],
            intercept: true,
            Workers.Serial,
            Array.ConvertAll(weights.ToArray(), Math.Sqrt));
        Setting setting = basis.Lambda is double lambda
            ? new Setting(Shape.Curve, lambda)
            : regression.SettingFor(0, Math.Pow(regression.Layout[0].Columns.Count, 1 - smoothness));
        Vectors.AddScaled(fitted, -1, regression.Solve(0, [setting]).Residuals());
        return fitted;
    }
}
