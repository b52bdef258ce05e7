using MathNet.Numerics.LinearAlgebra;
using ModelHost.Numerics;

namespace ModelHost.Fitters.CurveAutoregression;

/// <summary>The main ways in which curves differ from their mean.</summary>
/// <param name="Mean">The mean curve.</param>
/// <param name="Axes">
/// Orthogonal curves, the most important first. They share one length, at which the squared scores on all the axes
/// that the data have sum to 1 on average, so distances between scores are free of the data's units.
/// </param>
internal sealed record PrincipalComponents(double[] Mean, double[][] Axes)
{
    // An axis with less than this share of the variance is rounding error.
    private const double LeastShare = 1e-12;

    public static PrincipalComponents Of(double[][] curves, int most)
    {
        // Measured from the first curve, equal curves are exactly their own mean.
        Vector<double> origin = Vector<double>.Build.Dense(curves[0]);
        Matrix<double> offsets = Matrix<double>.Build.Dense(
            curves.Length, origin.Count, (curve, step) => curves[curve][step] - origin[step]);
        Vector<double> meanOffset = offsets.ColumnSums() / curves.Length;
        Matrix<double> centred = offsets.MapIndexed((_, step, offset) => offset - meanOffset[step], Zeros.Include);
        double norm = centred.FrobeniusNorm();
        double length = Math.Sqrt(curves.Length) / norm;
        double[][] axes = norm == 0 ? [] : [.. UnitAxes(centred / norm).Take(most).Select(a => (a * length).ToArray())];
        return new PrincipalComponents((origin + meanOffset).ToArray(), axes);
    }

    public PrincipalComponents Leading(int count) => this with { Axes = [.. Axes.Take(count)] };

    /// <summary>A constant 1, then the curve's score on each axis.</summary>
    public double[] Regressors(ReadOnlySpan<double> curve)
    {
        double[] centred = curve.ToArray();
        Vectors.AddScaled(centred, -1, Mean);
        return [1, .. Axes.Select(axis => Vectors.Dot(axis, centred))];
    }

    // Decomposes the smaller of the two cross-product matrices: a year of days is longer than a record has years.
    private static IEnumerable<Vector<double>> UnitAxes(Matrix<double> centred)
    {
        bool wide = centred.RowCount < centred.ColumnCount;
        Matrix<double> products = wide
            ? centred.TransposeAndMultiply(centred)
            : centred.TransposeThisAndMultiply(centred);
        var decomposition = products.Evd(Symmetricity.Symmetric);
        return Enumerable.Range(0, products.RowCount)
            .Reverse()
            .Where(k => decomposition.EigenValues[k].Real > LeastShare)
            .Select(decomposition.EigenVectors.Column)
            .Select(vector => wide ? centred.TransposeThisAndMultiply(vector).Normalize(2) : vector);
    }
}
