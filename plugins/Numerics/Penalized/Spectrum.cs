using MathNet.Numerics.LinearAlgebra.Double;

namespace ModelHost.Numerics;

/// <summary>
/// The directions that make a cross-product and a penalty P diagonal at once (Demmler and Reinsch). With the
/// cross-product factored as L L', they are L⁻ᵀ times the eigenvectors of L⁻¹ P L⁻ᵀ.
/// Along each, the cross-product is 1.
/// </summary>
internal sealed class Spectrum
{
    // Shares lie between 0 and 1, so this eigenvalue marks a direction that is not wanted.
    private const double Unwanted = 2;

    private readonly double[] directions;

    private Spectrum(Cholesky factor, (double[] Values, double[] Vectors) whitened)
    {
        (Penalties, directions) = whitened;
        for (int i = 0; i < factor.Size; i++)
        {
            factor.Backward(directions.AsSpan(i * factor.Size, factor.Size));
            LogDeterminant += factor.IsDependent(i) ? 0 : 2 * Math.Log(factor[i, i]);
        }
    }

    /// <summary>That of the matrix that P is measured against.</summary>
    public double LogDeterminant { get; }

    /// <summary>P along each direction.</summary>
    public double[] Penalties { get; }

    /// <summary>
    /// Measures a penalty against G + P, which serves where G is singular. Each of the <see cref="Penalties"/> is then
    /// a share, and G + lambda P is 1 - share + lambda share.
    /// </summary>
    /// <param name="crossProducts">G, row by row.</param>
    /// <param name="penalty">P, row by row, on a scale like that of G.</param>
    /// <param name="size">The number of rows of each.</param>
    /// <param name="excluded">
    /// G b for each unpenalised b that the directions must be orthogonal to. The directions that they displace, and
    /// any that neither G nor P sees, get a share above 1.
    /// </param>
    /// <param name="constraints">Any other vectors that the directions must be orthogonal to.</param>
    public static Spectrum OfShares(
        double[] crossProducts, double[] penalty, int size, double[][]? excluded = null, double[][]? constraints = null)
    {
        double[] sum = (double[])crossProducts.Clone();
        Vectors.AddScaled(sum, 1, penalty);
        Cholesky factor = Cholesky.Of(sum, size);
        double[] whitened = Whiten(penalty, factor);
        Exclude(whitened, factor, [.. constraints ?? [], .. excluded ?? []], constraints?.Length ?? 0);
        return new Spectrum(factor, SymmetricEigen.Decompose(whitened, size));
    }

    /// <summary>
    /// Measures a penalty D'D against G, in descending order. Decomposing D L⁻ᵀ, and not its square, is slower, but
    /// keeps the small <see cref="Penalties"/> accurate when they span many powers of ten.
    /// </summary>
    /// <param name="factor">That of G, of full rank.</param>
    /// <param name="contrasts">The rows of D.</param>
    /// <param name="rank">The rank of D.</param>
    public static Spectrum OfContrasts(Cholesky factor, double[][] contrasts, int rank)
    {
        int size = factor.Size, width = Math.Max(size, contrasts.Length);
        double[] whitened = new double[size * width];
        for (int k = 0; k < contrasts.Length; k++)
        {
            contrasts[k].CopyTo(whitened, k * size);
            factor.Forward(whitened.AsSpan(k * size, size));
        }

        var svd = new DenseMatrix(size, width, whitened).Svd();
        double[] squares = [.. svd.S.Select((value, k) => k < rank ? value * value : 0)];
        return new Spectrum(factor, (squares, svd.U.ToColumnMajorArray()));
    }

    public ReadOnlySpan<double> Direction(int i) => directions.AsSpan(i * Penalties.Length, Penalties.Length);

    /// <summary>The product of a vector with each direction.</summary>
    public double[] Project(ReadOnlySpan<double> vector)
    {
        double[] products = new double[Penalties.Length];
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

    // W becomes (I - a a') W (I - a a'). An unpenalised axis has W a = 0, and needs none of this.
    private static void ProjectOut(double[] whitened, double[] axis)
    {
        int size = axis.Length;
        double[] image = new double[size];
        for (int i = 0; i < size; i++)
        {
            image[i] = Vectors.Dot(axis, whitened.AsSpan(i * size));
        }

        Vectors.AddScaled(image, -Vectors.Dot(axis, image) / 2, axis);
        for (int i = 0; i < size; i++)
        {
            Vectors.AddScaled(whitened.AsSpan(i * size, size), -axis[i], image);
            Vectors.AddScaled(whitened.AsSpan(i * size, size), -image[i], axis);
        }
    }

    private static void Exclude(double[] whitened, Cholesky factor, double[][] excluded, int constraints)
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
            if (k < constraints)
            {
                ProjectOut(whitened, axis);
            }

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
