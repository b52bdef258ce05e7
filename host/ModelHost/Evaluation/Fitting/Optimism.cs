using MathNet.Numerics.Statistics;
using ModelHost.Numerics;

namespace ModelHost.Evaluation;

/// <summary>
/// Finds the degrees of freedom that a fit spent, its searches included. They are counted as the size of the fit or of
/// its search, whichever is larger. The fewer rows there are for that size, the more the count gives way to what
/// cross-validation of the whole fit shows.
/// </summary>
/// <param name="fit">The fit to all rows.</param>
/// <param name="workers">Threads for the refits.</param>
internal sealed class Optimism(FittedModel fit, Workers workers)
{
    // Cross-validation has no weight with this many rows for each degree of freedom, and all of it with half as many.
    // At this many, a count that is half the truth narrows an interval by 5%.
    private const double AmpleRows = 20;

    // A fifth of the rows is held out at a time, until so many are that the spread of their errors is known to 4%.
    private const int Blocks = 5;
    private const int EnoughHeld = 400;

    // An error counts as at most this many medians, or four standard deviations, so that one wild extrapolation cannot
    // rule the rest.
    private const double WildSize = 6;

    private readonly Sample sample = fit.Residuals.Sample;

    /// <summary>One for each target.</summary>
    /// <param name="candidates">How many coefficients a regression on every candidate term has.</param>
    /// <param name="stated">Each target's degrees of freedom, or null if the fitter states none.</param>
    /// <param name="refit">Repeats the fit.</param>
    public FitUncertainty[] Assess(int candidates, double[]? stated, Refit refit)
    {
        double[] least = [.. fit.Residuals.Values.Select((_, target) => Math.Max(0, stated?[target] ?? 0))];

        // A filter estimates its state from all the rows that it is given, so no row can be held out from it.
        if (fit.Predictor is IFilteringPredictor)
        {
            return Array.ConvertAll(least, degrees => new FitUncertainty(sample.Count, degrees));
        }

        double[] counted = [.. least.Select((degrees, target) => Math.Max(degrees, candidates) * Overlap(target))];
        double weight = stated is null ? 1 : Math.Clamp(AmpleRows * counted.Max() / sample.Count - 1, 0, 1);
        HeldOutError[] held = Holdout.Errors(fit.Residuals, LatestBlocks(weight), refit, workers);
        return
        [
            .. counted.Select((count, target) =>
            {
                double measured = Implied(Array.FindAll(held, row => row.Target == target)) ?? count;
                double degrees = count + weight * (Math.Max(least[target] * Overlap(target), measured) - count);
                return new FitUncertainty(sample.Count, degrees)
                {
                    Source = weight switch { 0 => "counted", 1 => "cross-validated", _ => "partly cross-validated" },
                };
            }),
        ];
    }

    // The errors of a direct forecast overlap, which multiplies the variance of the estimates by about this.
    private double Overlap(int target)
    {
        ReadOnlySpan<double> errors = fit.Residuals.Values[target].Span;
        double products = 0;
        for (int lag = 1; lag <= Math.Min(sample.Data.Gap, errors.Length); lag++)
        {
            products += Vectors.Dot(errors[lag..], errors[..^lag]);
        }

        return products > 0 ? 1 + 2 * products / Vectors.SumOfSquares(errors) : 1;
    }

    // Squared errors are 1 + d / n times the noise's variance out of a sample of n rows, and 1 - d / n times within it.
    private double? Implied(HeldOutError[] rows)
    {
        double median = rows.Select(row => Math.Abs(row.Outside)).Median();
        double Square(double error) => Math.Pow(median > 0 ? Math.Min(Math.Abs(error), WildSize * median) : error, 2);
        double outside = rows.Sum(row => Square(row.Outside)), within = rows.Sum(row => Square(row.Within));
        return outside is > 0 and < double.PositiveInfinity
            ? sample.Count * (outside - within) / (outside + within)
            : null;
    }

    // The latest blocks come first, since they are most like the future. A slight weight deserves few refits.
    private Range[] LatestBlocks(double weight)
    {
        int Start(int block) => (int)((long)(Blocks - block) * sample.Count / Blocks);
        int count = Math.Min((int)Math.Ceiling(Blocks * weight), 1 + Blocks * EnoughHeld / sample.Count);
        return [.. Enumerable.Range(0, count).Select(block => Start(block + 1)..Start(block))];
    }
}
