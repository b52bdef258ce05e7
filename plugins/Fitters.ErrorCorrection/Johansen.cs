using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using ModelHost.Numerics;

namespace ModelHost.Fitters.ErrorCorrection;

/// <summary>
/// Johansen's maximum likelihood. The relations are the combinations of the levels that are most correlated with the
/// changes, once the constant and the short run are taken out of both.
/// </summary>
internal sealed class Johansen
{
    // The changes, then the levels, less the constant and the short run.
    private readonly double[][] purged;

    // Per relation, the multiples of those columns that make the noise which moves its betas.
    private readonly Matrix<double> noiseOfRelations;

    public Johansen(ChangeSystem system, int rank)
    {
        int count = system.Sample.Count, targets = system.Targets;
        var shortRun = new LeastSquares(count, system.ShortRun, system.Specification.Intercept);
        double[][] changes = Purged(system, shortRun, system.Changes), levels = Purged(system, shortRun, system.Levels);
        Matrix<double> s00 = Products(changes, changes), s11 = Products(levels, levels);
        Matrix<double> s10 = Products(levels, changes);

        Matrix<double> whitenChanges = s00.Cholesky().Factor.Inverse(), whitenLevels = s11.Cholesky().Factor.Inverse();
        Svd<double> canonical = (whitenLevels * s10 * whitenChanges.Transpose()).Svd();
        Eigenvalues = [.. canonical.S.Select(correlation => correlation * correlation)];
        if (!(Eigenvalues[0] < 1 - 1e-12))
        {
            throw new ModelException("the targets' changes follow exactly from their past, which leaves no noise");
        }

        // Relation i has weight 1 on target i, and 0 on the others of the first `rank`.
        Matrix<double> beta = (whitenLevels.Transpose() * canonical.U).SubMatrix(0, targets, 0, rank);
        beta *= beta.SubMatrix(0, rank, 0, rank).Inverse();
        Betas = [.. beta.EnumerateColumns().Select(relation => relation.Skip(rank).Select(b => -b).ToArray())];

        // The estimates are mixed normal, with a covariance that is a Kronecker product of these two.
        Matrix<double> alpha = s10.Transpose() * beta * (beta.Transpose() * s11 * beta).Inverse();
        Matrix<double> noise = (s00 - alpha * beta.Transpose() * s10) / count;
        Matrix<double> ofRelations = (alpha.Transpose() * noise.Solve(alpha)).Inverse();
        Vector<double> ofTargets = s11.SubMatrix(rank, targets - rank, rank, targets - rank).Inverse().Diagonal();
        StandardErrors = [.. ofRelations.Diagonal().Select(own => (own * ofTargets).PointwiseSqrt().ToArray())];

        purged = [.. changes, .. levels];
        noiseOfRelations = (ofRelations * noise.Solve(alpha).Transpose()).Append(-beta.Transpose());
    }

    /// <summary>The squared canonical correlations, largest first.</summary>
    public double[] Eigenvalues { get; }

    /// <summary>Per relation, the beta of each target after the first <c>rank</c>.</summary>
    public double[][] Betas { get; }

    public double[][] StandardErrors { get; }

    /// <summary>A beta errs as does the regression of its relation's noise on the levels that have betas.</summary>
    public RobustError RobustError(int relation, int position)
    {
        double[] noise = new double[purged[0].Length];
        for (int j = 0; j < purged.Length; j++)
        {
            Vectors.AddScaled(noise, noiseOfRelations[relation, j], purged[j]);
        }

        var levels = new LeastSquares(noise.Length, [.. purged[^Betas[0].Length..]], intercept: false);
        return levels.SandwichOf(noise, mayBeCorrelated: false).ErrorOf(levels.Weights(levels.Contrast(position + 1)));
    }

    private static Matrix<double> Products(double[][] first, double[][] second) =>
        Matrix<double>.Build.Dense(first.Length, second.Length, (i, j) => Vectors.Dot(first[i], second[j]));

    private static double[][] Purged(ChangeSystem system, LeastSquares shortRun, ReadOnlyMemory<double>[] columns)
    {
        double[][] residuals = Array.ConvertAll(columns, column => shortRun.Fit(column.Span).Residuals);
        var together = new LeastSquares(system.Sample.Count, [.. residuals], intercept: false);
        for (int target = 0; target < columns.Length; target++)
        {
            double left = Vectors.SumOfSquares(residuals[target]);
            if (together.IsDependent(target) || left <= 1e-24 * Vectors.SumOfSquares(columns[target].Span))
            {
                throw new ModelException(
                    $"{system.Specification.Targets[target]} has no noise of its own: it is constant, or follows "
                    + "exactly from the past or the other targets. Remove it from `target`");
            }
        }

        return residuals;
    }
}
