namespace ModelHost.Diagnostics;

/// <summary>
/// Least squares that takes one row at a time, by Givens rotations. Unlike updates of an inverse, it needs no
/// invertible start, which tied thresholds would deny it.
/// </summary>
internal sealed class RecursiveLeastSquares(int size)
{
    // What is left of a standardised regressor that the earlier rows span is rounding error, and smaller than this.
    private const double Tolerance = 1e-9;

    // The triangle R of the QR factorisation, row by row, with Q'y as a last column.
    private readonly double[] triangle = new double[size * (size + 1)];

    public double ResidualSumOfSquares { get; private set; }

    /// <summary>The number of rows taken, less the rank of their regressors.</summary>
    public int DegreesOfFreedom { get; private set; }

    /// <summary>Takes a row: its regressors, then its response. The span is overwritten.</summary>
    /// <returns>
    /// The normalised predictive residual (y - x'b) / sqrt(1 + x'Px), or null if the earlier rows cannot predict it.
    /// </returns>
    public double? Add(Span<double> row)
    {
        for (int i = 0; i < size; i++)
        {
            Span<double> upper = triangle.AsSpan(i * (size + 1), size + 1);
            if (upper[i] == 0)
            {
                if (Math.Abs(row[i]) < Tolerance)
                {
                    continue;
                }

                for (int j = i; j <= size; j++)
                {
                    upper[j] = row[i] < 0 ? -row[j] : row[j];
                }

                return null;
            }

            double radius = Math.Sqrt(upper[i] * upper[i] + row[i] * row[i]);
            double cosine = upper[i] / radius, sine = row[i] / radius;
            for (int j = i; j <= size; j++)
            {
                (upper[j], row[j]) = (cosine * upper[j] + sine * row[j], cosine * row[j] - sine * upper[j]);
            }
        }

        ResidualSumOfSquares += row[size] * row[size];
        DegreesOfFreedom++;
        return row[size];
    }
}
