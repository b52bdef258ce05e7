namespace ModelHost.Fitters.MarkovSwitching;

/// <summary>Where a climb of the likelihood ended.</summary>
internal sealed record LocalMaximum(SwitchingParameters Parameters, double LogLikelihood, bool Converged);

/// <summary>Maximises the likelihood by EM: roughly from every start, then closely from the best few.</summary>
internal sealed class LikelihoodSearch(MarkovSwitchingOptions options, FitContext context)
{
    private const int Finalists = 3;

    // A long series is searched on this many stretches of this many steps, and only the winner sees all its rows.
    private const int Stretches = 20;
    private const int StretchLength = 500;

    // A climb ends when an iteration gains less than this in log-likelihood for each row.
    private static readonly (double Gain, int Iterations) Rough = (1e-5, 100), Close = (1e-9, 3000);

    /// <summary>The highest maximum, or null if a regime emptied from every start.</summary>
    public LocalMaximum? Run(SwitchingRegression whole, int regimes)
    {
        SwitchingRegression searched =
            whole.Steps > 2 * Stretches * StretchLength ? whole.Stretches(Stretches, StretchLength) : whole;
        var ends = new LocalMaximum?[regimes == 1 ? 1 : options.Starts];
        context.Workers.For(ends.Length, start =>
        {
            RegimePosterior guess = StartingPoints.Guess(searched, regimes, start, context.Random.Derive(start));
            ends[start] = Climb(searched, searched.Maximize(guess, options.SwitchingVariance), Rough);
        });

        return ends.OfType<LocalMaximum>()
            .OrderByDescending(end => end.LogLikelihood)
            .Select(end => Climb(whole, end.Parameters, Close))
            .OfType<LocalMaximum>()
            .Take(searched == whole ? Finalists : 1)
            .MaxBy(end => end.LogLikelihood);
    }

    private LocalMaximum? Climb(
        SwitchingRegression regression, SwitchingParameters? parameters, (double Gain, int Iterations) limit)
    {
        double before = double.NegativeInfinity;
        for (int iteration = 1; parameters is not null; iteration++)
        {
            context.Workers.Cancellation.ThrowIfCancellationRequested();
            RegimePosterior posterior = regression.Expect(parameters);
            bool converged = Math.Abs(posterior.LogLikelihood - before) < limit.Gain * regression.Steps;
            if (converged || iteration == limit.Iterations)
            {
                return new LocalMaximum(parameters, posterior.LogLikelihood, converged);
            }

            before = posterior.LogLikelihood;
            parameters = regression.Maximize(posterior, options.SwitchingVariance);
        }

        return null;
    }
}
