using ModelHost.Numerics;

namespace ModelHost.Fitters.ErrorCorrection;

/// <summary>The fit of two regimes as rows pass from the upper to the lower, by running cross-products.</summary>
internal sealed class DeterminantSweep
{
    private readonly double[][] columns;
    private readonly int size;
    private readonly int targets;
    private readonly double[] row;
    private readonly double[] lower;
    private readonly double[] upper;
    private readonly double[] residuals;
    private readonly double[] effects;
    private readonly Cholesky ofRegressors;
    private readonly Cholesky ofResiduals;

    /// <param name="columns">The regressors, and then the responses.</param>
    /// <param name="intercept">Whether each regime has a constant.</param>
    /// <param name="targets">The number of responses.</param>
    public DeterminantSweep(double[][] columns, bool intercept, int targets)
    {
        this.columns = intercept ? [[.. Enumerable.Repeat(1.0, columns[0].Length)], .. columns] : columns;
        (size, this.targets) = (this.columns.Length, targets);
        (row, lower) = (new double[size], new double[size * size]);
        upper = [.. this.columns.SelectMany(first => this.columns.Select(second => Vectors.Dot(first, second)))];
        (residuals, effects) = (new double[targets * targets], new double[targets * (size - targets)]);
        (ofRegressors, ofResiduals) = (new Cholesky(size - targets), new Cholesky(targets));
    }

    public void MoveDown(int position)
    {
        for (int i = 0; i < size; i++)
        {
            row[i] = columns[i][position];
            for (int j = 0; j <= i; j++)
            {
                lower[i * size + j] += row[i] * row[j];
                upper[i * size + j] -= row[i] * row[j];
            }
        }
    }

    /// <summary>The log of the determinant of both regimes' residual cross-products, added together.</summary>
    public double LogDeterminant()
    {
        Array.Clear(residuals);
        AddResiduals(lower);
        AddResiduals(upper);
        ofResiduals.Factor(residuals, targets);
        double sum = 0;
        for (int target = 0; target < targets; target++)
        {
            sum += 2 * Math.Log(ofResiduals[target, target]);
        }

        return sum;
    }

    private void AddResiduals(double[] products)
    {
        int regressors = size - targets;
        ofRegressors.Factor(products, size);
        for (int i = 0; i < targets; i++)
        {
            ReadOnlySpan<double> own = products.AsSpan((regressors + i) * size, size);
            Span<double> effect = effects.AsSpan(i * regressors, regressors);
            own[..regressors].CopyTo(effect);
            ofRegressors.Forward(effect);
            for (int j = 0; j <= i; j++)
            {
                residuals[i * targets + j] += own[regressors + j] - Vectors.Dot(effect, effects.AsSpan(j * regressors));
            }
        }
    }
}
