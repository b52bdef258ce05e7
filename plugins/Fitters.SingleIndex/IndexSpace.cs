using ModelHost.Numerics;

namespace ModelHost.Fitters.SingleIndex;

/// <summary>
/// The columns from which one index is formed: the targets at one lag, or one further term. They are whitened, so
/// every unit direction gives an index of mean 0 and variance 1, whatever the data's units, means and correlations.
/// </summary>
internal sealed class IndexSpace
{
    // A weight that moves the index by less than this many standard deviations is rounding, and has no sign.
    private const double LeastWeight = 1e-8;

    private readonly double[] means;
    private readonly double[] deviations;
    private readonly double[][] columns;

    // The weights on the terms that give each whitened column.
    private readonly double[][] axes;

    /// <param name="name">The name in tables.</param>
    /// <param name="terms">One or more terms, none constant or collinear with the others.</param>
    /// <param name="sample">The rows.</param>
    public IndexSpace(string name, IReadOnlyList<Term> terms, Sample sample)
    {
        Name = name;
        Terms = terms;
        means = new double[Dimension];
        deviations = new double[Dimension];
        columns = new double[Dimension][];
        axes = new double[Dimension][];
        for (int k = 0; k < Dimension; k++)
        {
            Whiten(k, sample.Column(terms[k]).Span);
        }

        AllowsCurve = !terms[0].IsLinear && (Dimension > 1 || Block.Smooth(columns[0]).AllowsCurve);
    }

    public string Name { get; }

    public IReadOnlyList<Term> Terms { get; }

    public int Dimension => Terms.Count;

    /// <summary>Whether the link may be a curve.</summary>
    public bool AllowsCurve { get; }

    /// <summary>The whitened columns.</summary>
    public IReadOnlyList<double[]> Columns => columns;

    /// <summary>The index at each row.</summary>
    public double[] Project(double[] direction) => Mix(columns, direction, new double[columns[0].Length]);

    /// <inheritdoc cref="Project(double[])"/>
    public void Project(double[] direction, double[] index) => Mix(columns, direction, index);

    /// <summary>The weights on the terms that give the same index, but for a constant.</summary>
    public double[] Weights(double[] direction) => Mix(axes, direction, new double[Dimension]);

    public UnitIndex InOwnUnits(double[] direction)
    {
        double[] weights = Weights(direction);
        double spread = 1 / Sphere.Length(weights);
        return new UnitIndex(Sphere.Scale(weights, spread), spread * Vectors.Dot(weights, means), spread);
    }

    /// <summary>Whether the first weight that is not zero is positive, as the model's identification asks.</summary>
    public bool IsUpright(double[] direction)
    {
        double[] weights = Weights(direction);
        int k = 0;
        while (k + 1 < Dimension && Math.Abs(weights[k]) * deviations[k] < LeastWeight)
        {
            k++;
        }

        return weights[k] > 0;
    }

    private static double[] Mix(double[][] vectors, double[] shares, double[] sum)
    {
        Array.Clear(sum);
        for (int k = 0; k < shares.Length; k++)
        {
            Vectors.AddScaled(sum, shares[k], vectors[k]);
        }

        return sum;
    }

    // One step of modified Gram-Schmidt.
    private void Whiten(int k, ReadOnlySpan<double> values)
    {
        double[] column = columns[k] = new double[values.Length];
        double[] axis = Sphere.Axis(Dimension, k);
        means[k] = Vectors.Mean(values);
        Vectors.Standardize(values, means[k], 1, column);
        deviations[k] = Math.Sqrt(Vectors.SumOfSquares(column) / column.Length);
        for (int earlier = 0; earlier < k; earlier++)
        {
            double shared = Vectors.Dot(column, columns[earlier]) / column.Length;
            Vectors.AddScaled(column, -shared, columns[earlier]);
            Vectors.AddScaled(axis, -shared, axes[earlier]);
        }

        double scale = Math.Sqrt(column.Length / Vectors.SumOfSquares(column));
        Vectors.Standardize(column, 0, scale, column);
        axes[k] = Sphere.Scale(axis, scale);
    }
}

/// <summary>An index as it is reported.</summary>
/// <param name="Weights">A unit vector, for the terms in their own units.</param>
/// <param name="Mean">The index's mean.</param>
/// <param name="Spread">The index's standard deviation.</param>
internal sealed record UnitIndex(double[] Weights, double Mean, double Spread);
