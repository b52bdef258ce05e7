namespace ModelHost.Numerics;

/// <summary>Where local scoring stands.</summary>
/// <param name="Predictor">The linear predictor at each row, less the offset.</param>
/// <param name="Means">The mean at each row.</param>
/// <param name="Parameter">The family's parameter.</param>
/// <param name="Deviance">Minus twice the log likelihood.</param>
internal sealed record ScoringPoint(double[] Predictor, double[] Means, double Parameter, double Deviance);

/// <summary>The weighted regression whose sum of squares follows the deviance near a point.</summary>
/// <param name="Point">The point.</param>
/// <param name="Response">The working response.</param>
/// <param name="RootWeights">The root of each row's working weight, over the mean weight.</param>
/// <param name="MeanWeight">What a unit of the weighted sum of squares is worth in deviance.</param>
/// <param name="Pearson">What the point itself leaves, in those units: Pearson's statistic.</param>
internal sealed record WorkingData(
    ScoringPoint Point, double[] Response, double[] RootWeights, double MeanWeight, double Pearson)
{
    /// <summary>The deviance that is foreseen for a fit with this weighted sum of squares.</summary>
    public double DevianceOf(double sumOfSquares) => Point.Deviance + MeanWeight * sumOfSquares - Pearson;
}

/// <summary>When local scoring stops. Each is a round's squared move, as a share of the noise's variance.</summary>
/// <param name="Tolerance">The move at which a fit is at rest.</param>
/// <param name="Stall">
/// The move at which it is as near as it will come, if the moves have stopped shrinking. A smoother that chooses spans
/// or cuts from the data may never come quite to rest.
/// </param>
/// <param name="IsFinal">Whether to spend the many rounds that rows fitted as certain need.</param>
internal sealed record ScoringPrecision(double Tolerance, double Stall, bool IsFinal)
{
    public static ScoringPrecision Searching { get; } = new(1e-3, 0.05, IsFinal: false);

    public static ScoringPrecision Reporting { get; } = new(1e-6, 0.05, IsFinal: true);

    public static ScoringPrecision Exact { get; } = new(1e-12, 0, IsFinal: true);
}

/// <summary>The end of local scoring.</summary>
/// <param name="Fit">The last fit.</param>
/// <param name="Data">What it was fitted to.</param>
/// <param name="Point">Its fitted values and their deviance.</param>
/// <param name="Converged">False if the rounds ran out.</param>
internal sealed record Scored<TFit>(TFit Fit, WorkingData Data, ScoringPoint Point, bool Converged);

/// <summary>
/// Gives any weighted least-squares method a family (Hastie and Tibshirani 1986): fit the working response with the
/// working weights, and repeat. For a linear model this is Fisher scoring, and ends at the maximum likelihood.
/// </summary>
/// <param name="likelihood">The family and the response.</param>
/// <param name="offset">What is added to the linear predictor at each row, or empty.</param>
internal sealed class LocalScoring(Likelihood likelihood, ReadOnlyMemory<double> offset)
{
    // A regular fit takes about five rounds. A row that is fitted as certain takes one for each power of e.
    private const int MaxRounds = 100;
    private const int MaxHalvings = 30;
    private const int Patience = 3;

    // Such a row weighs next to nothing, so the rounds also go on while its linear predictor moves by this much.
    private const double Creep = 0.5;

    // No row weighs less than this share of the mean weight. That changes the steps, and not where they end.
    private const double LeastWeight = 1e-10;

    // A deviance may rise by this much a row, which covers rounding and the inset of values at an edge.
    private const double Slack = 1e-6;

    private readonly IFamily family = likelihood.Family;
    private readonly Workers workers = likelihood.Workers;

    /// <summary>
    /// The variance of the weighted working residuals, for standard errors. A discrete family fixes it. Otherwise it is
    /// Pearson's estimate, which holds even where the family has the wrong shape.
    /// </summary>
    public double ErrorVariance(WorkingData data, double degreesOfFreedom) =>
        (family.IsDiscrete ? 1 : data.Pearson / Math.Max(1, data.Response.Length - degreesOfFreedom)) / data.MeanWeight;

    /// <summary>Each value drawn halfway to the mean, which keeps it within reach of the link.</summary>
    public WorkingData Start()
    {
        double[] predictor = likelihood.Values.ToArray();
        LinkFunction link = family.Link;
        workers.ForRows(predictor.Length, (from, to) =>
        {
            for (int i = from; i < to; i++)
            {
                predictor[i] = link.Predictor((predictor[i] + likelihood.Centre) / 2) - OffsetAt(i);
            }
        });

        return WorkingAt(At(predictor, likelihood.FirstParameter));
    }

    /// <summary>Fits working data until the fit comes to rest.</summary>
    /// <param name="data">Those of the first round.</param>
    /// <param name="precision">When to stop.</param>
    /// <param name="fit">Fits some working data in a round, counted from 0, and gives its residuals from them.</param>
    /// <exception cref="ModelException">No fit has a finite likelihood.</exception>
    public Scored<TFit> Iterate<TFit>(
        WorkingData data, ScoringPrecision precision, Func<WorkingData, int, (TFit Fit, double[] Residuals)> fit)
    {
        Scored<TFit>? best = null;
        double[]? lastMove = null;
        double stride = 1, leastSize = double.PositiveInfinity;
        for (int round = 0, stalled = 0; round < MaxRounds; round++)
        {
            (TFit fitted, double[] residuals) = fit(data, round);
            ScoringPoint reached = Reached(data, residuals);
            double[] move = WeightedMove(data, reached);
            double size = data.MeanWeight * Vectors.SumOfSquares(move) / move.Length;
            (stalled, leastSize) = size < leastSize ? (0, size) : (stalled + 1, leastSize);
            bool rests = size <= precision.Tolerance && !(precision.IsFinal && Creeps(data.Point, reached));
            if ((rests || (stalled >= Patience && size <= precision.Stall)) && double.IsFinite(reached.Deviance))
            {
                return new Scored<TFit>(fitted, data, WithBestParameter(reached), Converged: true);
            }

            if (reached.Deviance < (best?.Point.Deviance ?? double.PositiveInfinity))
            {
                best = new Scored<TFit>(fitted, data, reached, Converged: false);
            }

            (stride, lastMove) = (lastMove is null ? 1 : NextStride(stride, move, lastMove), move);
            data = WorkingAt(WithBestParameter(Step(data, reached, stride)));
        }

        return best ?? throw new ModelException("no fit has a finite likelihood. Look for wild values in the terms");
    }

    /// <summary>The working data of the round after a point.</summary>
    public WorkingData WorkingAt(ScoringPoint point)
    {
        int count = point.Means.Length;
        LinkFunction link = family.Link;
        double[] scores = GC.AllocateUninitializedArray<double>(count);
        double[] weights = GC.AllocateUninitializedArray<double>(count);
        workers.ForRows(count, (from, to) =>
        {
            ReadOnlySpan<double> values = likelihood.Values.Span;
            for (int i = from; i < to; i++)
            {
                double mean = point.Means[i], slope = link.Slope(mean);
                double gain = slope / family.Variance(mean, point.Parameter);
                (scores[i], weights[i]) = (gain * (likelihood.Inside(values[i]) - mean), gain * slope);
            }
        });

        // The two arrays become the response and the roots of the weights.
        double meanWeight = Vectors.Mean(weights);
        double pearson = workers.SumOverRows(count, (from, to) =>
        {
            double sum = 0;
            for (int i = from; i < to; i++)
            {
                double weight = Math.Max(weights[i], LeastWeight * meanWeight), residual = scores[i] / weight;
                sum += scores[i] * residual;
                (scores[i], weights[i]) = (point.Predictor[i] + residual, Math.Sqrt(weight / meanWeight));
            }

            return sum;
        });

        return double.IsFinite(pearson)
            ? new WorkingData(point, scores, weights, meanWeight, pearson)
            : throw new ModelException("the family's variance is not finite and positive at every fitted mean");
    }

    // Where few rows hold a curve, a whole step overshoots, and the next comes most of the way back. From then on the
    // stride is the secant's, given the share of the last move that this one repeats.
    private static double NextStride(double stride, double[] move, double[] lastMove)
    {
        double repeated = Vectors.Dot(move, lastMove) / Vectors.SumOfSquares(lastMove);
        return repeated < -0.5 || (stride < 1 && repeated < 1) ? Math.Min(1, stride / (1 - repeated)) : stride;
    }

    private static double[] WeightedMove(WorkingData data, ScoringPoint to)
    {
        double[] move = (double[])to.Predictor.Clone();
        Vectors.AddScaled(move, -1, data.Point.Predictor);
        Vectors.Multiply(data.RootWeights, move, move);
        return move;
    }

    private static double SumOfSquares(WorkingData data, double[] predictor)
    {
        double sum = 0;
        for (int i = 0; i < predictor.Length; i++)
        {
            double residual = data.RootWeights[i] * (data.Response[i] - predictor[i]);
            sum += residual * residual;
        }

        return sum;
    }

    private bool Creeps(ScoringPoint from, ScoringPoint to)
    {
        ReadOnlySpan<double> values = likelihood.Values.Span;
        for (int i = 0; i < values.Length; i++)
        {
            if (Math.Abs(to.Predictor[i] - from.Predictor[i]) > Creep
                && Math.Abs(to.Means[i] - values[i]) > Math.Abs(likelihood.Inside(values[i]) - values[i]))
            {
                return true;
            }
        }

        return false;
    }

    // A step that raises the deviance is halved. A smoother may mean to raise it, for a smoother curve, so twice any
    // rise that its own sum of squares foresees is allowed.
    private ScoringPoint Step(WorkingData data, ScoringPoint to, double stride)
    {
        ScoringPoint from = data.Point;
        for (int halving = 0; halving < MaxHalvings; halving++, stride /= 2)
        {
            ScoringPoint trial = stride == 1
                ? to
                : At([.. from.Predictor.Zip(to.Predictor, (a, b) => double.Lerp(a, b, stride))], from.Parameter);
            double rise = trial.Deviance - from.Deviance - Slack * to.Means.Length;
            if (rise <= 0 || rise <= 2 * (data.DevianceOf(SumOfSquares(data, trial.Predictor)) - from.Deviance))
            {
                return trial;
            }
        }

        return from;
    }

    // The residuals become the linear predictor.
    private ScoringPoint Reached(WorkingData data, double[] residuals)
    {
        Vectors.Standardize(residuals, 0, -1, residuals);
        Vectors.AddScaled(residuals, 1, data.Response);
        return At(residuals, data.Point.Parameter);
    }

    private ScoringPoint At(double[] predictor, double parameter)
    {
        LinkFunction link = family.Link;
        double[] means = GC.AllocateUninitializedArray<double>(predictor.Length);
        workers.ForRows(means.Length, (from, to) =>
        {
            for (int i = from; i < to; i++)
            {
                means[i] = link.Mean(predictor[i] + OffsetAt(i));
            }
        });

        return new ScoringPoint(predictor, means, parameter, likelihood.Deviance(means, parameter));
    }

    private ScoringPoint WithBestParameter(ScoringPoint point)
    {
        (double parameter, double deviance) = likelihood.Profile(point.Means, (point.Parameter, point.Deviance));
        return point with { Parameter = parameter, Deviance = deviance };
    }

    private double OffsetAt(int row) => offset.IsEmpty ? 0 : offset.Span[row];
}
