namespace ModelHost.Fitters.Neighbours;

/// <summary>How one target is predicted: from K neighbours, by their mean or, given a Theta, by a line.</summary>
internal sealed record Neighbourhood(int K, double? Theta)
{
    public INeighbourFit FitIn(Library library) =>
        Theta is double theta ? new LocalLine(library, [theta]) : new LocalMean(K);
}

internal sealed record NeighboursPredictor(Library Library, IReadOnlyList<Neighbourhood> Neighbourhoods) : IPredictor
{
    private readonly Lazy<KdTree> tree = new(() => new KdTree(Library.Points, Library.Scales));

    public void Predict(Histories histories, int target, Span<double> means)
    {
        ReadOnlyMemory<double>[] columns = [.. Library.Terms.Select(term => term.Evaluate(histories))];
        var nearest = new NearestPoints(Library, tree.Value, target, Neighbourhoods[target].K);
        INeighbourFit local = Neighbourhoods[target].FitIn(Library);
        double[] query = new double[columns.Length];
        for (int i = 0; i < means.Length; i++)
        {
            bool repeats = i > 0, finite = true;
            for (int j = 0; j < query.Length; j++)
            {
                double value = columns[j].Span[i];
                repeats &= value == query[j];
                finite &= double.IsFinite(value);
                query[j] = value;
            }

            // At the first step all paths have one history. A path that is no longer finite stays so.
            if (repeats || !finite)
            {
                means[i] = finite ? means[i - 1] : double.NaN;
                continue;
            }

            local.Predict(query, nearest.Find(query, LeftOut.None), means.Slice(i, 1));
        }
    }
}
