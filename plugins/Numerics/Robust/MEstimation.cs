using MathNet.Numerics.Statistics;

namespace ModelHost.Numerics;

/// <summary>
/// Gives any least-squares method a robust loss, through pseudo-data (Cox 1983): the fitted values plus the reweighted
/// residuals. The least-squares fit of its own pseudo-data is the M-estimate. To first order they are the true mean
/// plus bounded noise, so selectors, tests and standard errors apply to them as they stand, and a smoother need not
/// heed weights.
/// </summary>
public static class MEstimation
{
    // Far more than Huber's loss needs. The absolute loss can use them up.
    private const int MaxRounds = 50;

    // The rounds end when the fitted values move by less than a thousandth of the noise.
    private const double Tolerance = 1e-6;

    // The pilot only has to come near. Its curves are stiff, and take at most a tenth of the rows.
    private const int PilotRounds = 12;
    private const double PilotTolerance = 1e-3;
    private const int PilotPieces = 6;
    private const double MostPilotDegrees = 8;
    private const double RowsPerPilotDegree = 10;

    /// <summary>The pseudo-data of a fit, which under the squared loss are the response itself.</summary>
    /// <param name="loss">The loss.</param>
    /// <param name="response">The observed values.</param>
    /// <param name="residuals">The observed less the fitted values.</param>
    public static ReadOnlyMemory<double> PseudoData(
        Loss loss, ReadOnlyMemory<double> response, ReadOnlySpan<double> residuals)
    {
        if (loss == Loss.Squared)
        {
            return response;
        }

        double threshold = ResidualScale.Threshold(loss, residuals);
        double stretch = 1 / ResidualScale.ShareWithin(threshold, residuals);
        double[] pseudoData = response.ToArray();
        for (int i = 0; i < pseudoData.Length; i++)
        {
            pseudoData[i] = pseudoData[i] - residuals[i] + stretch * Math.Clamp(residuals[i], -threshold, threshold);
        }

        return pseudoData;
    }

    /// <summary>
    /// Pseudo-data to start from. They come from stiff splines of the blocks, fitted by iteratively reweighted least
    /// squares, which finds its way however large the signal or the wild values are.
    /// </summary>
    public static ReadOnlyMemory<double> Start(
        IReadOnlyList<Block> blocks, ReadOnlyMemory<double> response, bool intercept, FitContext context)
    {
        if (context.Loss == Loss.Squared)
        {
            return response;
        }

        Block[] splines = [.. blocks.Select(block => HermiteBasis.Place(block, PilotPieces))];
        double degrees = Math.Clamp(response.Length / RowsPerPilotDegree / blocks.Count, 1, MostPilotDegrees);
        double[] residuals = response.ToArray();
        Vectors.Standardize(residuals, intercept ? ArrayStatistics.MedianInplace(response.ToArray()) : 0, 1, residuals);
        for (int round = 0; round < PilotRounds; round++)
        {
            double threshold = ResidualScale.Threshold(Loss.Huber, residuals);
            var regression = new PenalizedRegression(
                splines, [response], intercept, context.Workers, ResidualScale.RootWeights(threshold, residuals));
            double[] change = residuals;
            Setting[] stiff = [.. splines.Select((_, j) => regression.SettingFor(j, degrees))];
            residuals = regression.Solve(0, stiff).Residuals();
            Vectors.AddScaled(change, -1, residuals);
            if (Vectors.SumOfSquares(change) <= PilotTolerance * change.Length * threshold * threshold)
            {
                break;
            }
        }

        return PseudoData(context.Loss, response, residuals);
    }

    /// <summary>The same context under the squared loss, for fitting pseudo-data that are already made.</summary>
    public static FitContext WithSquares(this FitContext context) => new()
    {
        Smoother = context.Smoother,
        Selector = context.Selector,
        Smoothing = context.Smoothing,
        Seasons = context.Seasons,
        Random = context.Random,
        Workers = context.Workers,
    };

    /// <summary>Fits a model to its own pseudo-data until it comes to rest.</summary>
    /// <typeparam name="TFit">The model.</typeparam>
    /// <param name="loss">The loss. Under the squared loss the start is the answer.</param>
    /// <param name="response">The observed values.</param>
    /// <param name="start">A fit to pseudo-data.</param>
    /// <param name="read">Gives the pseudo-data that a fit was made to, and its residuals from them.</param>
    /// <param name="refit">Fits other pseudo-data, given the last fit and the number of the round, from 0.</param>
    public static (TFit Fit, bool Converged) Iterate<TFit>(
        Loss loss,
        ReadOnlyMemory<double> response,
        TFit start,
        Func<TFit, (ReadOnlyMemory<double> PseudoData, double[] Residuals)> read,
        Func<TFit, ReadOnlyMemory<double>, int, TFit> refit)
    {
        TFit fit = start;
        double[]? residuals = null, lastMove = null;
        double step = 1;
        for (int round = 0; loss != Loss.Squared; round++)
        {
            (ReadOnlyMemory<double> used, double[] left) = read(fit);
            double[] current = response.ToArray();
            Vectors.AddScaled(current, -1, used.Span);
            Vectors.AddScaled(current, 1, left);
            if (residuals is { } move)
            {
                Vectors.AddScaled(move, -1, current);
                bool rests = Vectors.SumOfSquares(move) <= Tolerance * Vectors.SumOfSquares(left);
                if (rests || round == MaxRounds)
                {
                    return (fit, rests);
                }

                // Where few rows hold a curve, a whole step overshoots and the next comes back.
                step /= lastMove is not null && Vectors.Dot(move, lastMove) < 0 ? 2 : 1;
                lastMove = move;
            }

            residuals = current;
            double[] next = new double[current.Length];
            Vectors.AddScaled(next, 1 - step, used.Span);
            Vectors.AddScaled(next, step, PseudoData(loss, response, current).Span);
            fit = refit(fit, next, round);
        }

        return (fit, true);
    }
}
