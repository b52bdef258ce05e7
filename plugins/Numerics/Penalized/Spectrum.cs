namespace ModelHost.Numerics;

/// <summary>
/// The directions that make a cross-product G and a penalty P diagonal at once (Demmler and Reinsch). Along each,
/// G + P is 1 and P is its <see cref="Shares"/>, so G + lambda P is 1 - share + lambda share.
/// </summary>
internal sealed class Spectrum
{
    // Shares lie between 0 and 1, so this eigenvalue marks a direction that is not wanted.
    private const double Unwanted = 2;

    private readonly double[] directions;

    /// <param name="crossProducts">G, row by row.</param>
    /// <param name="penalty">P, row by row, on a scale like that of G.</param>
    /// <param name="size">The number of rows of each.</param>
    /// <param name="excluded">
    /// G b for each unpenalised b that the directions must be orthogonal to. The directions that they displace, and
    /// any that neither G nor P sees, get a share above 1.
    /// </param>
    public Spectrum(double[] crossProducts, double[] penalty, int size, params double[][] excluded)
    {
        double[] sum = (double[])crossProducts.Clone();
        Vectors.AddScaled(sum, 1, penalty);
        Cholesky factor = Cholesky.Of(sum, size);
        double[] whitened = Whiten(penalty, factor);
        Exclude(whitened, factor, excluded);

        (Shares, directions) = SymmetricEigen.Decompose(whitened, size);
        for (int i = 0; i < size; i++)
        {
            factor.Backward(directions.AsSpan(i * size, size));
        }
    }

    public double[] Shares { get; }

    public ReadOnlySpan<double> Direction(int i) => directions.AsSpan(i * Shares.Length, Shares.Length);

    /// <summary>The product of a vector with each direction.</summary>
    public double[] Project(ReadOnlySpan<double> vector)
    {
        double[] products = new double[Shares.Length];
        for (int i = 0; i < products.Length; i++)
        {
            products[i] = Vectors.Dot(Direction(i), vector);
        }

        return products;
    }

    // L⁻¹ P L⁻ᵀ: solve each row, transpose, and solve each row again.
    private static double[] Whiten(double[] penalty, Cholesky factor)
    {
        int size = factor.Size;
        double[] half = (double[])penalty.Clone();
        double[] whole = new double[size * size];
        for (int i = 0; i < size; i++)
        {
            factor.Forward(half.AsSpan(i * size, size));
        }

        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                whole[i * size + j] = half[j * size + i];
            }

            factor.Forward(whole.AsSpan(i * size, i + 1));
            for (int j = 0; j < i; j++)
            {
                whole[j * size + i] = whole[i * size + j];
            }
        }

        return whole;
    }

    private static void Exclude(double[] whitened, Cholesky factor, double[][] excluded)
    {
        int size = factor.Size;
        for (int k = 0; k < excluded.Length; k++)
        {
            double[] axis = excluded[k];
            factor.Forward(axis);
            for (int earlier = 0; earlier < k; earlier++)
            {
                Vectors.AddScaled(axis, -Vectors.Dot(axis, excluded[earlier]), excluded[earlier]);
            }

            double length = Math.Sqrt(Vectors.SumOfSquares(axis));
            Vectors.Standardize(axis, 0, length > 0 ? 1 / length : 0, axis);
            for (int i = 0; i < size; i++)
            {
                Vectors.AddScaled(whitened.AsSpan(i * size, size), Unwanted * axis[i], axis);
            }
        }

        for (int i = 0; i < size; i++)
        {
            whitened[i * size + i] += factor.IsDependent(i) ? Unwanted : 0;
        }
    }
}
