using ModelHost.Numerics;

namespace ModelHost.Families;

/// <summary>Counts whose variance is their mean. Its lags are those of Fokianos and Tjostheim (2011).</summary>
[Family("poisson", "Counts whose variance equals their mean.")]
public sealed class PoissonFamily : IFamily
{
    // The normal quantile of a one-sided test at 1%.
    private const double Critical = 2.326;

    public LinkFunction Link => LinkFunction.Log;

    public bool IsDiscrete => true;

    public string Support => Counts.Support;

    public bool Allows(double value) => Counts.Include(value);

    public string LagTerm(string lag) => Counts.LagTerm(lag);

    public double Variance(double mean, double parameter) => mean;

    public double LogLikelihood(double value, double mean, double parameter) => CountLaw.Poisson(mean).LogMass(value);

    public double Cumulative(double value, double mean, double parameter) => CountLaw.Poisson(mean).Cumulative(value);

    public double Quantile(double probability, double mean, double parameter) =>
        CountLaw.Poisson(mean).Quantile(probability);

    /// <summary>The score test of Dean and Lawless (1989) against a variance of mean + mean² / size.</summary>
    public string? Misfit(ReadOnlySpan<double> values, ReadOnlySpan<double> means)
    {
        double excess = 0, pearson = 0;
        for (int i = 0; i < values.Length; i++)
        {
            double square = (values[i] - means[i]) * (values[i] - means[i]);
            excess += square - values[i];
            pearson += square / means[i];
        }

        return excess > Critical * Math.Sqrt(2 * Vectors.SumOfSquares(means))
            ? FormattableString.Invariant($"the counts are overdispersed, with {pearson / values.Length:G3} times ")
                + "the Poisson's variance, so its intervals and standard errors are too narrow. "
                + "The negative binomial allows for that: write `family: negative-binomial`"
            : null;
    }
}

[Family("negative-binomial", "Counts whose variance is mean + mean^2 / size, with the size estimated.")]
public sealed class NegativeBinomialFamily : IFamily
{
    public LinkFunction Link => LinkFunction.Log;

    public bool IsDiscrete => true;

    public string Support => Counts.Support;

    public FamilyParameter Parameter { get; } = new("size", new Interval(1e-4, 1e9));

    public bool Allows(double value) => Counts.Include(value);

    public string LagTerm(string lag) => Counts.LagTerm(lag);

    public double Variance(double mean, double parameter) => new CountLaw(mean, parameter).Variance;

    public double LogLikelihood(double value, double mean, double parameter) =>
        new CountLaw(mean, parameter).LogMass(value);

    public double Cumulative(double value, double mean, double parameter) =>
        new CountLaw(mean, parameter).Cumulative(value);

    public double Quantile(double probability, double mean, double parameter) =>
        new CountLaw(mean, parameter).Quantile(probability);
}

internal static class Counts
{
    public const string Support = "a whole number, 0 or more";

    public static bool Include(double value) => value >= 0 && double.IsInteger(value);

    public static string LagTerm(string lag) => $"log({lag} + 1)";
}
