namespace ModelHost.Numerics;

/// <summary>The likelihood of some values under a family, as a function of their means and its parameter.</summary>
internal sealed class Likelihood
{
    // No finite linear predictor gives a count a mean of 0, or a yes a probability of 1. Such values are fitted as if
    // they lay this share of the way to the mean, so that every fit has a finite answer.
    private const double EdgeShare = 1e-7, MostInset = 1e-5;

    // Newton's method works on the log of the parameter, with differences over this step.
    private const double Difference = 1e-3;
    private const double LongestStep = 2, Settled = 1e-4;
    private const int MaxSteps = 60;

    // A gain in deviance below this is none.
    private const double Negligible = 1e-5;

    // Selectors see a deviance up to this much a row exactly. Beyond it the exponential would soon overflow.
    private const double ExactReach = 200, Compression = 10;

    private readonly double lowest, highest;
    private readonly double lowInset, highInset;

    public Likelihood(IFamily family, ReadOnlyMemory<double> values, Workers workers)
    {
        (Family, Values, Workers) = (family, values, workers);
        double mean = Vectors.Centre(values.Span);
        Centre = IsEdge(mean) ? family.Link.Mean(0) : mean;
        (lowest, highest) = Vectors.Range(values.Span);
        (lowInset, highInset) = (InsetOf(lowest), InsetOf(highest));

        bool IsEdge(double value) => double.IsInfinity(family.Link.Predictor(value));
        double InsetOf(double value) =>
            IsEdge(value) ? Math.Clamp(EdgeShare * (Centre - value), -MostInset, MostInset) : 0;
    }

    public IFamily Family { get; }

    public ReadOnlyMemory<double> Values { get; }

    public Workers Workers { get; }

    /// <summary>The mean of the values, or if the link cannot reach that, one that it can.</summary>
    public double Centre { get; }

    /// <summary>Where the search for the parameter starts.</summary>
    public double FirstParameter => Family.Parameter is { Range: var range } ? Math.Clamp(1, range.From, range.To) : 1;

    /// <summary>
    /// The sum of squares of a Gaussian fit with the same deviance, n exp(D / n). Given this, a selector's AIC and BIC
    /// are those of the likelihood.
    /// </summary>
    public static double AsSumOfSquares(double deviance, int count)
    {
        double perRow = deviance / count, beyond = Math.Abs(perRow) - ExactReach;
        return count * Math.Exp(beyond <= 0
            ? perRow
            : Math.CopySign(ExactReach + Compression * Math.Log(1 + beyond / Compression), perRow));
    }

    /// <summary>A value as it is fitted: just inside the means that the link can reach.</summary>
    public double Inside(double value) => value + Inset(value);

    /// <summary>How many values at an edge are fitted as certain, which takes an infinite coefficient.</summary>
    public int CountCertain(ReadOnlySpan<double> means)
    {
        ReadOnlySpan<double> values = Values.Span;
        int count = 0;
        for (int i = 0; i < values.Length; i++)
        {
            count += Math.Abs(means[i] - values[i]) < 2 * Math.Abs(Inset(values[i])) ? 1 : 0;
        }

        return count;
    }

    /// <summary>Minus twice the log likelihood.</summary>
    public double Deviance(double[] means, double parameter) => Workers.SumOverRows(means.Length, (from, to) =>
    {
        ReadOnlySpan<double> values = Values.Span;
        double sum = 0;
        for (int i = from; i < to; i++)
        {
            sum += Family.LogLikelihood(values[i], means[i], parameter);
        }

        return -2 * sum;
    });

    /// <summary>The parameter with the least deviance at these means, and that deviance.</summary>
    /// <param name="means">The means.</param>
    /// <param name="start">A parameter to start from, with its deviance.</param>
    public (double Parameter, double Deviance) Profile(double[] means, (double Parameter, double Deviance) start)
    {
        if (Family.Parameter is not { Range: var range })
        {
            return start;
        }

        (double parameter, double deviance) = start;
        for (int round = 0; round < MaxSteps; round++)
        {
            (double slope, double curvature) = Derivatives(means, parameter, deviance);
            double step = -slope / Math.Max(curvature, Math.Abs(slope) / LongestStep);
            (double next, double lower) = (parameter, deviance);
            for (; Math.Abs(step) > Settled * Settled; step /= 2)
            {
                next = Math.Clamp(parameter * Math.Exp(step), range.From, range.To);
                if ((lower = Deviance(means, next)) <= deviance || Math.Abs(step) < Settled)
                {
                    break;
                }
            }

            bool isSettled = Math.Abs(Math.Log(next / parameter)) < Settled;
            (parameter, deviance) = (next, lower);
            if (isSettled)
            {
                break;
            }
        }

        return (parameter, deviance);
    }

    /// <summary>The same, from no earlier estimate.</summary>
    public (double Parameter, double Deviance) Profile(double[] means) =>
        Profile(means, (FirstParameter, Deviance(means, FirstParameter)));

    /// <summary>The standard error of the log of the best parameter; null if a limit of its range is as good.</summary>
    public double? LogParameterError(double[] means, double parameter, double deviance)
    {
        Interval range = Family.Parameter!.Range;
        double atLimits = Math.Min(Deviance(means, range.From), Deviance(means, range.To));
        double curvature = Derivatives(means, parameter, deviance).Curvature;
        return atLimits > deviance + Negligible && curvature > 0 ? Math.Sqrt(2 / curvature) : null;
    }

    private double Inset(double value) => value == lowest ? lowInset : value == highest ? highInset : 0;

    private (double Slope, double Curvature) Derivatives(double[] means, double parameter, double deviance)
    {
        double above = Deviance(means, parameter * Math.Exp(Difference));
        double below = Deviance(means, parameter * Math.Exp(-Difference));
        return ((above - below) / (2 * Difference), (above - 2 * deviance + below) / (Difference * Difference));
    }
}
