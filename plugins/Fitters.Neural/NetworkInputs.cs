using ModelHost.Numerics;

namespace ModelHost.Fitters.Neural;

/// <summary>The terms that a network reads, standardised, and the space that its linear skip spans.</summary>
internal sealed class NetworkInputs
{
    private readonly double[] centres, scales;
    private readonly List<double[]> orthonormal = [];

    /// <summary>Keeps those of the terms that a constant and the earlier ones do not explain.</summary>
    public NetworkInputs(Sample sample, IReadOnlyList<Term> terms)
    {
        var all = new LeastSquares(sample.Count, [.. terms.Select(sample.Column)], intercept: true);
        Dropped = [.. all.DescribeDependent([.. terms.Select(term => term.Name)])];
        Terms = [.. terms.Where((_, j) => !all.IsDependent(j))];
        Columns = [.. Terms.Select(sample.Column)];
        Skip = Dropped.Count == 0 ? all : new LeastSquares(sample.Count, Columns, intercept: true);
        centres = [.. Columns.Select(column => Vectors.Mean(column.Span))];
        scales = [.. Columns.Select(column => 1 / Vectors.StandardDeviation(column.Span))];
        Standardized = [.. Columns.Select((column, j) => Scaled(column.Span, centres[j], scales[j]))];

        foreach (ReadOnlyMemory<double> column in Standardized)
        {
            double[] direction = column.ToArray();
            RemoveLinearPart(direction);
            orthonormal.Add(Scaled(direction, 0, 1 / Math.Sqrt(Vectors.SumOfSquares(direction))));
        }
    }

    public IReadOnlyList<Term> Terms { get; }

    /// <summary>A message for each term that was left out.</summary>
    public IReadOnlyList<string> Dropped { get; }

    public ReadOnlyMemory<double>[] Columns { get; }

    public ReadOnlyMemory<double>[] Standardized { get; }

    public LeastSquares Skip { get; }

    /// <summary>Leaves the residuals of a regression on the terms. Training does this at every step.</summary>
    public void RemoveLinearPart(Span<double> values)
    {
        Vectors.Standardize(values, Vectors.Mean(values), 1, values);
        foreach (double[] direction in orthonormal)
        {
            Vectors.AddScaled(values, -Vectors.Dot(values, direction), direction);
        }
    }

    /// <summary>A unit that reads the standardised terms, rewritten to read the terms themselves.</summary>
    public HiddenUnit InOwnUnits(HiddenUnit unit, double outputScale)
    {
        double[] weights = [.. unit.Weights.Select((weight, j) => weight * scales[j])];
        return new HiddenUnit(unit.Output * outputScale, unit.Bias - Vectors.Dot(weights, centres), weights);
    }

    private static double[] Scaled(ReadOnlySpan<double> values, double centre, double scale)
    {
        double[] scaled = new double[values.Length];
        Vectors.Standardize(values, centre, scale, scaled);
        return scaled;
    }
}
