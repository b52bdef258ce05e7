namespace ModelHost.Numerics;

/// <summary>
/// The fixed-design wild bootstrap of a linear regression (Goncalves and Kilian 2004). A draw keeps the regressors, and
/// gives each residual, over the root of 1 less its leverage, a random sign. Every row thus keeps its own variance.
/// </summary>
internal sealed class WildBootstrap
{
    // A row that is nearer than this to a leverage of 1 is fitted exactly, and its residual is rounding error.
    private const double LeastSlack = 1e-8;

    private readonly IReadOnlyList<ReadOnlyMemory<double>> regressors;
    private readonly RandomSigns signs;
    private readonly LeastSquares linear;
    private readonly int[] blocks;
    private readonly double[] residuals;
    private readonly double[] errors;
    private readonly double[] sumsOfSquares;

    /// <param name="sample">The rows, for their places in the series.</param>
    /// <param name="response">What is regressed.</param>
    /// <param name="regressors">The regressors under the null hypothesis, besides a constant.</param>
    /// <param name="signs">The draws.</param>
    public WildBootstrap(
        Sample sample,
        ReadOnlySpan<double> response,
        IReadOnlyList<ReadOnlyMemory<double>> regressors,
        RandomSigns signs)
    {
        this.regressors = regressors;
        this.signs = signs;
        linear = new LeastSquares(sample.Count, regressors, intercept: true);
        residuals = linear.Fit(response).Residuals;

        double[] totals = new double[signs.Blocks];
        blocks = new int[sample.Count];
        errors = new double[sample.Count];
        for (int i = 0; i < errors.Length; i++)
        {
            double slack = 1 - linear.Leverage(i);
            blocks[i] = signs.BlockOf(sample.Rows[i]);
            errors[i] = slack > LeastSlack ? residuals[i] / Math.Sqrt(slack) : 0;
            totals[blocks[i]] += errors[i];
        }

        // What the null model leaves of the data, and of each draw.
        sumsOfSquares = Explained(linear, 0, regressors.Count);
        sumsOfSquares[0] = Vectors.SumOfSquares(residuals);
        double whole = Vectors.SumOfSquares(errors);
        for (int draw = 0; draw < signs.Count; draw++)
        {
            double total = signs.Sum(draw, totals);
            sumsOfSquares[draw + 1] = whole - total * total / errors.Length - sumsOfSquares[draw + 1];
        }
    }

    /// <summary>The share of the statistics that reach the first, which is the data's.</summary>
    public static double PValue(double[] statistics) =>
        (double)statistics.Count(statistic => statistic >= statistics[0]) / statistics.Length;

    /// <summary>The F statistic of added columns for the data, then for each draw. Null if untestable.</summary>
    /// <param name="added">The columns.</param>
    /// <param name="absorbed">The degrees of freedom of any terms that were taken out of the response before.</param>
    public double[]? FStatistics(IEnumerable<ReadOnlyMemory<double>> added, double absorbed = 0)
    {
        ReadOnlyMemory<double>[] columns = [.. regressors, .. added];
        var full = new LeastSquares(errors.Length, columns, intercept: true);
        int tested = full.Rank - linear.Rank, spare = errors.Length - full.Rank;
        if (tested < 1 || spare - absorbed < 1 || !(sumsOfSquares[0] > 0))
        {
            return null;
        }

        double[] statistics = Explained(full, regressors.Count, columns.Length);
        for (int i = 0; i < statistics.Length; i++)
        {
            // A noise-free nonlinear map leaves nothing over; the floor keeps its statistic finite.
            double left = Math.Max(sumsOfSquares[i] - statistics[i], 1e-15 * sumsOfSquares[0]);
            statistics[i] = statistics[i] / tested / (left / (i == 0 ? spare - absorbed : spare));
        }

        return statistics;
    }

    /// <summary>Any statistic of the null model's residuals, for the data and then for each draw.</summary>
    public double[] Statistics(Func<double[], double> statistic, Workers workers)
    {
        double[] statistics = new double[signs.Count + 1];
        workers.For(statistics.Length, i => statistics[i] = statistic(i == 0 ? residuals : ResidualsOf(i - 1)));
        return statistics;
    }

    private double[] ResidualsOf(int draw)
    {
        double[] flipped = new double[errors.Length];
        for (int i = 0; i < flipped.Length; i++)
        {
            flipped[i] = errors[i] * signs[draw, blocks[i]];
        }

        return linear.Fit(flipped).Residuals;
    }

    // The sum of squares that some columns explain beyond those before them: of the data, then of each draw. An effect
    // is linear in the signs, so one pass over the rows serves all draws.
    private double[] Explained(LeastSquares regression, int first, int end)
    {
        int width = signs.Blocks;
        double[] effects = new double[end - first], parts = new double[effects.Length * width];
        regression.ForEachOrthonormal((column, start, values) =>
        {
            if (column >= first)
            {
                effects[column - first] += Vectors.Dot(values, residuals.AsSpan(start));
                Span<double> own = parts.AsSpan((column - first) * width, width);
                for (int i = 0; i < values.Length; i++)
                {
                    own[blocks[start + i]] += values[i] * errors[start + i];
                }
            }
        });

        double[] explained = new double[signs.Count + 1];
        explained[0] = Vectors.SumOfSquares(effects);
        for (int draw = 0; draw < signs.Count; draw++)
        {
            for (int column = 0; column < effects.Length; column++)
            {
                double effect = signs.Sum(draw, parts.AsSpan(column * width, width));
                explained[draw + 1] += effect * effect;
            }
        }

        return explained;
    }
}
