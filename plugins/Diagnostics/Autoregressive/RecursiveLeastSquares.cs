namespace ModelHost.Diagnostics;

/// <summary>
/// A regression that takes its rows one at a time, by Givens rotations. Unlike updates of an inverse, they need no
/// invertible start, which tied thresholds would deny it. They depend on the regressors alone, so they are kept, and
/// serve any response.
/// </summary>
internal sealed class RecursiveLeastSquares
{
    // What is left of a standardised regressor that the earlier rows span is rounding error, and smaller than this.
    private const double Tolerance = 1e-9;

    private readonly int size;
    private readonly int[] arrangement;
    private readonly Rotation[] rotations;
    private readonly bool[] isPredicted;

    /// <param name="regressors">The regressors, besides a constant.</param>
    /// <param name="arrangement">The rows, in the order in which to take them.</param>
    public RecursiveLeastSquares(IReadOnlyList<ReadOnlyMemory<double>> regressors, int[] arrangement)
    {
        this.arrangement = arrangement;
        size = regressors.Count + 1;
        rotations = new Rotation[arrangement.Length * size];
        isPredicted = new bool[arrangement.Length];
        Array.Fill(rotations, new Rotation(1, 0));

        double[] triangle = new double[size * size], row = new double[size];
        for (int position = 0; position < arrangement.Length; position++)
        {
            row[0] = 1;
            for (int j = 1; j < size; j++)
            {
                row[j] = regressors[j - 1].Span[arrangement[position]];
            }

            isPredicted[position] = Absorb(triangle, row, rotations.AsSpan(position * size, size));
        }
    }

    /// <summary>Whether the rows before a position span its regressors, and so can predict it.</summary>
    public bool IsPredicted(int position) => isPredicted[position];

    /// <summary>
    /// The normalised predictive residual (y - x'b) / sqrt(1 + x'Px) at each position; 0 where there is no prediction.
    /// </summary>
    public double[] Residuals(ReadOnlySpan<double> response)
    {
        double[] residuals = new double[arrangement.Length], effects = new double[size];
        for (int position = 0; position < residuals.Length; position++)
        {
            double value = response[arrangement[position]];
            for (int j = 0; j < size; j++)
            {
                (effects[j], value) = rotations[position * size + j].Apply(effects[j], value);
            }

            residuals[position] = value;
        }

        return residuals;
    }

    /// <summary>
    /// The column whose product with any response equals that of some weights with its <see cref="Residuals"/>.
    /// </summary>
    /// <param name="weights">One for each position.</param>
    public double[] Contrast(ReadOnlySpan<double> weights)
    {
        double[] contrast = new double[arrangement.Length], effects = new double[size];
        for (int position = contrast.Length - 1; position >= 0; position--)
        {
            double value = weights[position];
            for (int j = size - 1; j >= 0; j--)
            {
                (value, effects[j]) = rotations[position * size + j].Apply(value, effects[j]);
            }

            contrast[arrangement[position]] = value;
        }

        return contrast;
    }

    // Rotates a row into the triangle R of the QR factorisation. False if it raises the rank.
    private bool Absorb(double[] triangle, double[] row, Span<Rotation> used)
    {
        for (int i = 0; i < size; i++)
        {
            Span<double> upper = triangle.AsSpan(i * size, size);
            bool isNew = upper[i] == 0;
            if (isNew && Math.Abs(row[i]) < Tolerance)
            {
                continue;
            }

            double radius = Math.Sqrt(upper[i] * upper[i] + row[i] * row[i]);
            used[i] = new Rotation(upper[i] / radius, row[i] / radius);
            for (int j = i; j < size; j++)
            {
                (upper[j], row[j]) = used[i].Apply(upper[j], row[j]);
            }

            if (isNew)
            {
                return false;
            }
        }

        return true;
    }

    private readonly record struct Rotation(double Cosine, double Sine)
    {
        public (double, double) Apply(double x, double y) => (Cosine * x + Sine * y, Cosine * y - Sine * x);
    }
}
