using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace ModelHost.Numerics;

/// <summary>The roots of a vector autoregression's characteristic equation.</summary>
internal static class Companion
{
    /// <summary>Solves |z^p I - z^(p-1) A1 - ... - Ap| = 0. The roots come largest first.</summary>
    /// <param name="dimension">The number of targets.</param>
    /// <param name="order">The order p, at least 1.</param>
    /// <param name="coefficient">The effect on a target of a target at a lag.</param>
    public static Complex[] Roots(int dimension, int order, Func<int, Lag, double> coefficient)
    {
        Matrix<double> companion = Matrix<double>.Build.Dense(dimension * order, dimension * order, (row, column) =>
            row < dimension ? coefficient(row, new Lag(column % dimension, column / dimension + 1))
            : row - dimension == column ? 1 : 0);
        return [.. companion.Evd(Symmetricity.Asymmetric).EigenValues.OrderByDescending(root => root.Magnitude)];
    }
}
