using ModelHost.Numerics;

namespace ModelHost.Fitters.Neighbours;

/// <summary>Predicts each row of a sample from all the others.</summary>
internal sealed class LeaveOneOut
{
    // Settings are compared on about this many rows, evenly spread. Every row is still a neighbour.
    private const int ComparedRows = 5000;
    private const int RowsPerPart = 256;

    private static readonly double[] Thetas = [0, 0.25, 0.5, 1, 1.5, 2, 3, 4, 6, 8];

    private readonly Sample sample;
    private readonly Workers workers;
    private readonly int[] pointOf;
    private readonly KdTree tree;

    public LeaveOneOut(Sample sample, IReadOnlyList<Term> terms, Workers workers)
    {
        this.sample = sample;
        this.workers = workers;
        (Library, pointOf) = Library.Of(sample, terms);
        tree = new KdTree(Library.Points, Library.Scales);
    }

    public Library Library { get; }

    /// <summary>The setting whose left-out errors have the least sum of squares, and that sum.</summary>
    public (Neighbourhood Best, double SumOfSquares) Choose(int target, NeighboursOptions options)
    {
        int most = Math.Min(options.K.To, sample.Count - 1), least = options.K.From;
        double[] thetas = options.Theta is double theta ? [theta] : Thetas;
        bool line = options.Local == LocalForm.Line;
        Neighbourhood[] settings = line
            ? [.. thetas.Select(tried => new Neighbourhood(most, tried))]
            : [.. new IntRange(least, most).Values.Select(k => new Neighbourhood(k, null))];

        double[][] errors = Errors(
            target,
            most,
            () => line ? new LocalLine(Library, thetas) : new LocalMean(least),
            settings.Length,
            stride: (sample.Count + ComparedRows - 1) / ComparedRows);
        double[] sums = Array.ConvertAll(errors, own => Vectors.SumOfSquares(own));

        // Settings that differ only by rounding go to the first.
        double lowest = sums.Min();
        return (settings[Array.FindIndex(sums, sum => sum <= lowest * (1 + 1e-9))], lowest);
    }

    public double[] Residuals(int target, Neighbourhood setting) =>
        Errors(target, setting.K, () => setting.FitIn(Library), settings: 1, stride: 1)[0];

    // Per setting, the error at every stride-th row.
    private double[][] Errors(int target, int k, Func<INeighbourFit> create, int settings, int stride)
    {
        int count = sample.Count / stride;
        double[][] errors = [.. Enumerable.Range(0, settings).Select(_ => new double[count])];
        workers.For((count + RowsPerPart - 1) / RowsPerPart, part =>
        {
            var nearest = new NearestPoints(Library, tree, target, k);
            INeighbourFit local = create();
            ReadOnlySpan<double> y = sample.Response(target).Span;
            double[] predictions = new double[settings];
            for (int i = part * RowsPerPart; i < Math.Min(count, (part + 1) * RowsPerPart); i++)
            {
                var row = new LeftOut(pointOf[i * stride], y[i * stride]);
                double[] query = Library.Points[row.Point];
                local.Predict(query, nearest.Find(query, row), predictions);
                for (int setting = 0; setting < settings; setting++)
                {
                    errors[setting][i] = row.Value - predictions[setting];
                }
            }
        });
        return errors;
    }
}
