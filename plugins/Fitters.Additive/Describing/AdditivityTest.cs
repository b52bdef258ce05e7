namespace ModelHost.Fitters.Additive.Describing;

/// <summary>
/// Chen and Tsay's check for interactions (section 5.1): regress the residuals on the products of pairs of fitted
/// terms. Under additivity n R² is chi-squared, with a degree of freedom per product.
/// </summary>
internal static class AdditivityTest
{
    // The pairs of 15 terms. With fewer rows a product, n R² is far from chi-squared.
    private const int MaxProducts = 105;
    private const int RowsPerProduct = 5;

    // A chunk of every column stays in the cache, and a part repays a thread.
    private const int ChunkRows = 512;
    private const int PartRows = 65_536;

    /// <summary>The result, or null if there are no two terms or no error to test.</summary>
    public static TestResult? Run(IReadOnlyList<TermEffect> effects, double[] residuals, Workers workers)
    {
        int count = residuals.Length, terms = effects.Count;
        while (Pairs(terms) > Math.Min(MaxProducts, count / RowsPerProduct))
        {
            terms--;
        }

        double total = Vectors.CentredSumOfSquares(residuals);
        if (terms < 2 || total == 0)
        {
            return null;
        }

        var all = new Factor[effects.Count];
        workers.For(all.Length, j => all[j] = Factor.Of(effects[j]));
        Factor[] factors = [.. all.OrderByDescending(factor => factor.Spread).Take(terms)];
        int size = 1 + Pairs(terms);
        double[] products = CrossProducts(factors, residuals, workers);
        var cholesky = new Cholesky(size);
        cholesky.Factor(products, size + 1);
        Span<double> explained = products.AsSpan(size * (size + 1), size);
        cholesky.Forward(explained);

        int degrees = cholesky.Rank - 1;
        double statistic = count * Vectors.SumOfSquares(explained[1..]) / total;
        return degrees == 0 ? null : new TestResult("additivity", statistic, Tails.ChiSquared(statistic, degrees))
        {
            Df1 = degrees,
            Hypothesis = "additivity",
            Message = terms < effects.Count ? $"on the {terms} largest of {effects.Count} terms" : null,
        };
    }

    private static int Pairs(int terms) => terms * (terms - 1) / 2;

    // The lower triangle for a constant, the products and the residuals, with no whole column ever held.
    private static double[] CrossProducts(Factor[] factors, double[] residuals, Workers workers)
    {
        int size = Pairs(factors.Length) + 2;
        double[][] parts = new double[(residuals.Length + PartRows - 1) / PartRows][];
        workers.For(parts.Length, part =>
        {
            double[] sums = parts[part] = new double[size * size];
            double[] values = new double[factors.Length * ChunkRows], columns = new double[size * ChunkRows];
            int end = Math.Min((part + 1) * PartRows, residuals.Length);
            for (int start = part * PartRows; start < end; start += ChunkRows)
            {
                int rows = Math.Min(ChunkRows, end - start);
                Fill(factors, start, rows, values, columns);
                residuals.AsSpan(start, rows).CopyTo(columns.AsSpan((size - 1) * rows));
                for (int a = 0; a < size; a++)
                {
                    for (int b = 0; b <= a; b++)
                    {
                        sums[a * size + b] += Vectors.Dot(columns.AsSpan(a * rows, rows), columns.AsSpan(b * rows));
                    }
                }
            }
        });

        foreach (double[] part in parts.Skip(1))
        {
            Vectors.AddScaled(parts[0], 1, part);
        }

        return parts[0];
    }

    private static void Fill(Factor[] factors, int start, int rows, Span<double> values, Span<double> columns)
    {
        columns[..rows].Fill(1);
        for (int j = 0, next = 1; j < factors.Length; j++)
        {
            Span<double> own = values.Slice(j * rows, rows);
            factors[j].Write(start, own);
            for (int k = 0; k < j; k++)
            {
                Vectors.Multiply(own, values.Slice(k * rows, rows), columns.Slice(next++ * rows, rows));
            }
        }
    }

    /// <summary>A fitted term, standardised so that products neither overflow nor depend on its level.</summary>
    private sealed record Factor(TermEffect Effect, double Mean, double Spread)
    {
        public static Factor Of(TermEffect effect)
        {
            ReadOnlySpan<double> x = effect.Regressor.Values.Span;
            Span<double> buffer = stackalloc double[ChunkRows];
            double sum = 0, squares = 0;
            for (int start = 0; start < x.Length; start += ChunkRows)
            {
                Span<double> values = buffer[..Math.Min(ChunkRows, x.Length - start)];
                effect.Curve.Evaluate(x.Slice(start, values.Length), values);
                sum += Vectors.Sum(values);
                squares += Vectors.SumOfSquares(values);
            }

            double mean = sum / x.Length;
            return new Factor(effect, mean, Math.Sqrt(Math.Max(0, squares / x.Length - mean * mean)));
        }

        public void Write(int start, Span<double> values)
        {
            Effect.Curve.Evaluate(Effect.Regressor.Values.Span.Slice(start, values.Length), values);
            Vectors.Standardize(values, Mean, Spread > 0 ? 1 / Spread : 0, values);
        }
    }
}
