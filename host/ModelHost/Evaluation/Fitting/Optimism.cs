using MathNet.Numerics.Statistics;

namespace ModelHost.Evaluation;

/// <summary>
/// Finds the degrees of freedom that a fit really spent. A search over terms, thresholds or smoothness spends more
/// than the chosen model shows, so on short series the whole fit is repeated with blocks of rows held out.
/// </summary>
/// <param name="fit">The fit to all rows.</param>
/// <param name="workers">Threads for the refits.</param>
internal sealed class Optimism(FittedModel fit, Workers workers)
{
    // With this many rows for each stated degree of freedom, twice as many would widen an interval by under 7%.
    private const int AmpleRows = 15;

    // In simulations a search spent 1 to 11 further degrees of freedom a term, however many the fit stated. With this
    // many rows a term, taking that to be 6 moves an interval by about 3% at most.
    private const int LongRows = 180, SearchDegrees = 6;

    // A fit with fewer rows than this for each stated degree of freedom is cross-validated however long its series.
    private const int LeastRows = 5;

    // A fifth of the rows is held out at a time, until so many are that the spread of their errors is known to 4%.
    private const int Blocks = 5;
    private const int EnoughHeld = 400;

    // An error counts as at most this many medians, or four standard deviations, so that one wild extrapolation cannot
    // rule the rest.
    private const double WildSize = 6;

    private readonly Sample sample = fit.Residuals.Sample;

    /// <summary>One for each target.</summary>
    /// <param name="terms">How many terms the model may use.</param>
    /// <param name="statedDegrees">Gives each target's degrees of freedom, or null if the fitter states none.</param>
    /// <param name="refit">Repeats the fit.</param>
    public FitUncertainty[] Assess(int terms, Func<double[]?> statedDegrees, Refit refit)
    {
        double[]? own = statedDegrees();
        double[] stated = own ?? new double[sample.Data.TargetCount];
        FitUncertainty[] Stated(int added) =>
            Array.ConvertAll(stated, degrees => new FitUncertainty(sample.Count, Math.Max(0, degrees) + added));

        // A filter estimates its state from all the rows that it is given, so no row can be held out from it.
        if (fit.Predictor is IFilteringPredictor || sample.Count >= AmpleRows * own?.Max())
        {
            return Stated(added: 0);
        }

        if (terms > 0 && sample.Count >= LongRows * terms && sample.Count >= LeastRows * own?.Max())
        {
            return [.. Stated(added: SearchDegrees * terms).Select(
                one => one with { Source = "stated, and a search" })];
        }

        HeldOutError[] rows = Holdout.Errors(fit.Residuals, LatestBlocks(), refit, workers);
        return
        [
            .. stated.Select((degrees, target) => new FitUncertainty(
                sample.Count, Math.Max(degrees, Implied(Array.FindAll(rows, row => row.Target == target))))
            {
                Source = "cross-validated",
            }),
        ];
    }

    // Squared errors are 1 + d / n times the noise's variance out of a sample of n rows, and 1 - d / n times within it.
    private double Implied(HeldOutError[] rows)
    {
        double median = rows.Select(row => Math.Abs(row.Outside)).Median();
        double Square(double error) => Math.Pow(median > 0 ? Math.Min(Math.Abs(error), WildSize * median) : error, 2);
        double outside = rows.Sum(row => Square(row.Outside)), within = rows.Sum(row => Square(row.Within));
        return outside is > 0 and < double.PositiveInfinity
            ? sample.Count * (outside - within) / (outside + within)
            : 0;
    }

    // The latest blocks come first, since they are most like the future.
    private Range[] LatestBlocks()
    {
        int Start(int block) => (int)((long)(Blocks - block) * sample.Count / Blocks);
        int count = Math.Min(Blocks, 1 + Blocks * EnoughHeld / sample.Count);
        return [.. Enumerable.Range(0, count).Select(block => Start(block + 1)..Start(block))];
    }
}
