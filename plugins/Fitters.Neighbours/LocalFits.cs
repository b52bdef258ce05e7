using System.Numerics.Tensors;
using ModelHost.Numerics;

namespace ModelHost.Fitters.Neighbours;

/// <summary>A way to predict from neighbours, at several settings at once. It serves one thread.</summary>
internal interface INeighbourFit
{
    /// <summary>Writes a prediction for each setting. It may reorder the neighbours.</summary>
    void Predict(ReadOnlySpan<double> query, Span<Neighbour> neighbours, Span<double> predictions);
}

/// <summary>The mean after the k nearest rows, for each k from the least. Tied rows share the last places.</summary>
internal sealed class LocalMean(int leastK) : INeighbourFit
{
    public void Predict(ReadOnlySpan<double> query, Span<Neighbour> neighbours, Span<double> predictions)
    {
        // Just k rows need no order.
        if (predictions.Length == 1 && Total(neighbours) is var (rows, sum) && rows == leastK)
        {
            predictions[0] = sum / rows;
            return;
        }

        neighbours.Sort(Neighbour.NearestFirst);
        int next = 0, nearer = 0, tied = 0;
        double nearerSum = 0, tiedSum = 0;
        for (int i = 0; i < predictions.Length; i++)
        {
            int k = leastK + i;
            while (nearer + tied < k)
            {
                (nearer, nearerSum, tied, tiedSum) = (nearer + tied, nearerSum + tiedSum, 0, 0);
                double distance = neighbours[next].Distance;
                for (; next < neighbours.Length && NearestPoints.Ties(distance, neighbours[next].Distance); next++)
                {
                    tied += neighbours[next].Count;
                    tiedSum += neighbours[next].Sum;
                }
            }

            predictions[i] = (nearerSum + (k - nearer) * tiedSum / tied) / k;
        }
    }

    private static (int Rows, double Sum) Total(ReadOnlySpan<Neighbour> neighbours)
    {
        (int rows, double sum) = (0, 0);
        foreach (Neighbour neighbour in neighbours)
        {
            (rows, sum) = (rows + neighbour.Count, sum + neighbour.Sum);
        }

        return (rows, sum);
    }
}

/// <summary>
/// Sugihara's (1994) S-map, for each theta: a regression whose rows are multiplied by exp(-theta d / mean d), where d
/// is the distance from the query.
/// </summary>
internal sealed class LocalLine(Library library, IReadOnlyList<double> thetas) : INeighbourFit
{
    private readonly int size = library.Terms.Count + 1;
    private readonly Cholesky factor = new(library.Terms.Count + 1);

    // Columns over the neighbours: a constant, each term less the query's, and then the five named in Predict.
    private double[] columns = [];

    public void Predict(ReadOnlySpan<double> query, Span<Neighbour> neighbours, Span<double> predictions)
    {
        int count = neighbours.Length;
        if (columns.Length < (size + 5) * count)
        {
            columns = new double[2 * (size + 5) * count];
        }

        Span<double> Column(int j) => columns.AsSpan(j * count, count);
        Span<double> y = Column(size), rows = Column(size + 1), distances = Column(size + 2);
        Span<double> weights = Column(size + 3), weighted = Column(size + 4);
        Column(0).Fill(1);
        for (int i = 0; i < count; i++)
        {
            Neighbour neighbour = neighbours[i];
            (y[i], rows[i], distances[i]) = (neighbour.Sum / neighbour.Count, neighbour.Count, neighbour.Distance);
            for (int j = 1; j < size; j++)
            {
                columns[j * count + i] = library.Points[neighbour.Point][j - 1] - query[j - 1];
            }
        }

        double meanDistance = Vectors.Dot(rows, distances) / Vectors.Sum(rows);
        double[] products = new double[size * size], coefficients = new double[size];
        for (int setting = 0; setting < thetas.Count; setting++)
        {
            Vectors.Standardize(distances, 0, meanDistance > 0 ? -2 * thetas[setting] / meanDistance : 0, weights);
            TensorPrimitives.Exp<double>(weights, weights);
            TensorPrimitives.Multiply<double>(weights, rows, weights);
            for (int j = 0; j < size; j++)
            {
                TensorPrimitives.Multiply<double>(weights, Column(j), weighted);
                coefficients[j] = Vectors.Dot(weighted, y);
                for (int earlier = 0; earlier <= j; earlier++)
                {
                    products[j * size + earlier] = Vectors.Dot(weighted, Column(earlier));
                }
            }

            // The terms are measured from the query, so the constant is the prediction.
            factor.Factor(products, size);
            factor.Solve(coefficients);
            predictions[setting] = coefficients[0];
        }
    }
}
