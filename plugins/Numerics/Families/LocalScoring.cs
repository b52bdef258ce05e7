namespace ModelHost.Numerics;

/// <summary>Where local scoring stands.</summary>
/// <param name="Predictor">The linear predictor at each row, less the offset.</param>
/// <param name="Means">The mean at each row.</param>
/// <param name="Parameter">The family's parameter.</param>
/// <param name="Deviance">Minus twice the log likelihood.</param>
internal sealed record ScoringPoint(double[] Predictor, double[] Means, double Parameter, double Deviance);

/// <summary>The weighted regression whose sum of squares follows the deviance near a point.</summary>
/// <param name="Response">The working response.</param>
/// <param name="RootWeights">The root of each row's working weight.</param>
/// <param name="Pearson">The weighted sum of squares that the point itself leaves: Pearson's statistic.</param>
internal sealed record WorkingData(double[] Response, double[] RootWeights, double Pearson);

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

    // Such a row weighs next to nothing, so the rounds also go on while its linear predictor moves by this much.
    private const double Creep = 0.5;

    // No row weighs less than this share of the mean weight. That changes the steps, and not where they end.
    private const double LeastWeight = 1e-10;

    // A deviance may rise by this much a row, which covers rounding and the inset of values at an edge.
    private const double Slack = 1e-6;

    private readonly IFamily family = likelihood.Family;

    public Likelihood Likelihood => likelihood;

    /// <summary>Each value drawn halfway to the mean, which keeps it within reach of the link.</summary>
    public ScoringPoint Start()
    {
        double[] predictor = likelihood.Values.ToArray();
        for (int i = 0; i < predictor.Length; i++)
        {
            predictor[i] = family.Link.Predictor((predictor[i] + likelihood.Centre) / 2) - OffsetAt(i);
        }

        return At(predictor, family.Parameter is { Range: var range } ? Math.Clamp(1, range.From, range.To) : 1);
    }

    /// <summary>Fits working data until the fit comes to rest.</summary>
    /// <param name="point">Where to start.</param>
    /// <param name="tolerance">The squared move at which to stop, as a share of the noise's variance.</param>
    /// <param name="fit">Fits some working data in a round, counted from 0, and gives its residuals from them.</param>
    /// <exception cref="ModelException">No fit has a finite likelihood.</exception>
    public Scored<TFit> Iterate<TFit>(
        ScoringPoint point, double tolerance, Func<WorkingData, int, (TFit Fit, double[] Residuals)> fit)
    {
        Scored<TFit>? best = null;
        double[]? lastMove = null;
        double stride = 1, lastSize = 0;
        for (int round = 0; round < MaxRounds; round++)
        {
            WorkingData data = WorkingAt(point);
            (TFit fitted, double[] predictor) = fit(data, round);
            Vectors.Standardize(predictor, 0, -1, predictor);
            Vectors.AddScaled(predictor, 1, data.Response);
            ScoringPoint reached = At(predictor, point.Parameter);

            double[] move = WeightedMove(point, reached, data);
            double size = Vectors.SumOfSquares(move);
            if (size <= tolerance * move.Length && !Creeps(point, reached) && double.IsFinite(reached.Deviance))
            {
                return new Scored<TFit>(fitted, data, WithBestParameter(reached), Converged: true);
            }

            if (reached.Deviance < (best?.Point.Deviance ?? double.PositiveInfinity))
            {
                best = new Scored<TFit>(fitted, data, reached, Converged: false);
            }

            stride = lastMove is null ? 1 : NextStride(stride, Vectors.Dot(move, lastMove) / lastSize);
            (lastMove, lastSize) = (move, size);
            point = WithBestParameter(Step(point, reached, data, stride));
        }

        return best ?? throw new ModelException("no fit has a finite likelihood. Look for wild values in the terms");
    }

    // Where few rows hold a curve, a whole step overshoots, and the next comes most of the way back. From then on the
    // stride is the secant's, given the share of the last move that this one repeats.
    private static double NextStride(double stride, double repeated) =>
        repeated < -0.5 || (stride < 1 && repeated < 1) ? Math.Min(1, stride / (1 - repeated)) : stride;

    private static double[] WeightedMove(ScoringPoint from, ScoringPoint to, WorkingData data)
    {
        double[] move = (double[])to.Predictor.Clone();
        Vectors.AddScaled(move, -1, from.Predictor);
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
    private ScoringPoint Step(ScoringPoint from, ScoringPoint to, WorkingData data, double stride)
    {
        for (int halving = 0; halving < MaxHalvings; halving++, stride /= 2)
        {
            ScoringPoint trial = stride == 1
                ? to
                : At([.. from.Predictor.Zip(to.Predictor, (a, b) => double.Lerp(a, b, stride))], from.Parameter);
            double rise = trial.Deviance - from.Deviance - Slack * to.Means.Length;
            if (rise <= 0 || rise <= 2 * (SumOfSquares(data, trial.Predictor) - data.Pearson))
            {
                return trial;
            }
        }

        return from;
    }

    private ScoringPoint At(double[] predictor, double parameter)
    {
        LinkFunction link = family.Link;
        double[] means = GC.AllocateUninitializedArray<double>(predictor.Length);
        for (int i = 0; i < means.Length; i++)
        {
            means[i] = link.Mean(predictor[i] + OffsetAt(i));
        }

        return new ScoringPoint(predictor, means, parameter, likelihood.Deviance(means, parameter));
    }

    private ScoringPoint WithBestParameter(ScoringPoint point)
    {
        (double parameter, double deviance) = likelihood.Profile(point.Means, (point.Parameter, point.Deviance));
        return point with { Parameter = parameter, Deviance = deviance };
    }

    private WorkingData WorkingAt(ScoringPoint point)
    {
        ReadOnlySpan<double> values = likelihood.Values.Span;
        LinkFunction link = family.Link;
        double[] scores = GC.AllocateUninitializedArray<double>(values.Length);
        double[] weights = GC.AllocateUninitializedArray<double>(values.Length);
        for (int i = 0; i < values.Length; i++)
        {
            double mean = point.Means[i], slope = link.Slope(mean);
            double gain = slope / family.Variance(mean, point.Parameter);
            (scores[i], weights[i]) = (gain * (likelihood.Inside(values[i]) - mean), gain * slope);
        }

        double least = LeastWeight * Vectors.Mean(weights), pearson = 0;
        for (int i = 0; i < values.Length; i++)
        {
            double weight = Math.Max(weights[i], least), residual = scores[i] / weight;
            pearson += scores[i] * residual;
            (scores[i], weights[i]) = (point.Predictor[i] + residual, Math.Sqrt(weight));
        }

        return double.IsFinite(pearson)
            ? new WorkingData(scores, weights, pearson)
            : throw new ModelException("the family's variance is not finite and positive at every fitted mean");
    }

    private double OffsetAt(int row) => offset.IsEmpty ? 0 : offset.Span[row];
}
