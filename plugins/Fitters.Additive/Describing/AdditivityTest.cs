namespace ModelHost.Fitters.Additive.Describing;

/// <summary>
/// Chen and Tsay's check for interactions (section 5.1): regress the residuals on the products of pairs of fitted
/// terms. Under additivity n R² is chi-squared, with a degree of freedom per product. A rejection names the pair of
/// curves whose product alone explains most, which is the pair most worth a surface.
/// </summary>
internal static class AdditivityTest
{
    // The pairs of 15 terms. With fewer rows a product, n R² is far from chi-squared.
    private const int MaxProducts = 105;
    private const int RowsPerProduct = 5;

    private const double Level = 0.05;

    // A chunk of every column stays in the cache, and a part repays a thread.
    private const int ChunkRows = 512;
    private const int PartRows = 65_536;

    /// <summary>The result, or null if there are no two terms or no error to test.</summary>
    /// <param name="effects">The fitted terms.</param>
    /// <param name="residuals">What they leave.</param>
    /// <param name="workers">Threads for the pass over the data.</param>
    /// <param name="roots">The root of each row's weight, or empty for equal weights.</param>
    public static TestResult? Run(
        IReadOnlyList<Summand> effects, double[] residuals, Workers workers, ReadOnlyMemory<double> roots = default)
    {
        int count = residuals.Length, terms = effects.Count;
        while (Pairs(terms) > Math.Min(MaxProducts, count / RowsPerProduct))
        {
            terms--;
        }

        double total = roots.IsEmpty
            ? Vectors.CentredSumOfSquares(residuals)
            : Vectors.SumOfSquares(RowWeights.Apply(roots.Span, residuals));
        if (terms < 2 || total == 0)
        {
            return null;
        }

        var all = new Factor[effects.Count];
        workers.For(all.Length, j => all[j] = Factor.Of(effects[j]));
        Factor[] factors = [.. all.OrderByDescending(factor => factor.Spread).Take(terms)];
        int size = 1 + Pairs(terms);
        double[] products = CrossProducts(factors, residuals, roots, workers);
        string? pair = BestPair(factors, products);
        var cholesky = new Cholesky(size);
        cholesky.Factor(products, size + 1);
        Span<double> explained = products.AsSpan(size * (size + 1), size);
        cholesky.Forward(explained);

        int degrees = cholesky.Rank - 1;
        double statistic = count * Vectors.SumOfSquares(explained[1..]) / total;
        if (degrees == 0)
        {
            return null;
        }

        double pValue = Tails.ChiSquared(statistic, degrees);
        string?[] notes =
        [
            pValue < Level && pair is not null ? $"the pair most worth a surface is {pair}" : null,
            terms < effects.Count ? $"on the {terms} largest of {effects.Count} terms" : null,
        ];
        return new TestResult("additivity", statistic, pValue)
        {
            Df1 = degrees,
            Hypothesis = "additivity",
            Message = notes is [null, null] ? null : string.Join(", ", notes.OfType<string>()),
        };
    }

    private static int Pairs(int terms) => terms * (terms - 1) / 2;

    private static string? BestPair(Factor[] factors, double[] products)
    {
        int size = Pairs(factors.Length) + 2, residuals = size - 1;
        double Centred(int a, int b) => products[a * size + b] - products[a * size] * products[b * size] / products[0];

        (string? best, double most) = (null, 0);
        for (int j = 0, next = 1; j < factors.Length; j++)
        {
            for (int k = 0; k < j; k++, next++)
            {
                double explained = Math.Pow(Centred(residuals, next), 2) / Centred(next, next);
                if (explained > most && (factors[k].Effect.Variable, factors[j].Effect.Variable) is ({ } x, { } z)
                    && x != z)
                {
                    (best, most) = ($"[{x}, {z}]", explained);
                }
            }
        }

        return best;
    }

    // The lower triangle for a constant, the products and the residuals, with no whole column ever held.
    private static double[] CrossProducts(
        Factor[] factors, double[] residuals, ReadOnlyMemory<double> roots, Workers workers)
    {
        int size = Pairs(factors.Length) + 2;
        double[][] parts = workers.MapRows(residuals.Length, partRows: PartRows, body: (from, to) =>
        {
            double[] sums = new double[size * size];
            double[] values = new double[factors.Length * ChunkRows], columns = new double[size * ChunkRows];
            for (int start = from; start < to; start += ChunkRows)
            {
                int rows = Math.Min(ChunkRows, to - start);
                Fill(factors, start, rows, values, columns);
                residuals.AsSpan(start, rows).CopyTo(columns.AsSpan((size - 1) * rows));
                for (int a = 0; a < size; a++)
                {
                    Span<double> column = columns.AsSpan(a * rows, rows);
                    Vectors.Multiply(roots.IsEmpty ? [] : roots.Span.Slice(start, rows), column, column);
                    for (int b = 0; b <= a; b++)
                    {
                        sums[a * size + b] += Vectors.Dot(column, columns.AsSpan(b * rows));
                    }
                }
            }

            return sums;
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
    private sealed record Factor(Summand Effect, double Mean, double Spread)
    {
        public static Factor Of(Summand effect)
        {
            ReadOnlySpan<double> x = effect.X.Span;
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
            Effect.Curve.Evaluate(Effect.X.Span.Slice(start, values.Length), values);
            Vectors.Standardize(values, Mean, Spread > 0 ? 1 / Spread : 0, values);
        }
    }
}

/// <summary>A fitted term, as a curve of some values.</summary>
/// <param name="X">The values at each row.</param>
/// <param name="Curve">The curve.</param>
/// <param name="Variable">What the term is a function of, if that is one variable which a surface could have.</param>
internal sealed record Summand(ReadOnlyMemory<double> X, Curve Curve, string? Variable);
