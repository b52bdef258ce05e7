namespace ModelHost.Abstractions;

/// <summary>
/// The distribution of a value given its mean, and the link from that mean to a model's terms: the study's
/// <c>family</c>. Fitting, forecast paths and residual checks all come from these few functions.
/// </summary>
/// <remarks>
/// Each function is given a mean that the link can reach, and a value of the <see cref="Parameter"/>, which is 1 for a
/// family that has none.
/// </remarks>
public interface IFamily
{
    /// <summary>The function of the mean that the terms add up to.</summary>
    LinkFunction Link { get; }

    /// <summary>Whether the values are whole numbers, so that the likelihood is a probability.</summary>
    bool IsDiscrete { get; }

    /// <summary>The values that it allows, in words for an error: "a whole number, 0 or more".</summary>
    string Support { get; }

    /// <summary>A parameter beside the mean, which the host estimates by maximum likelihood.</summary>
    FamilyParameter? Parameter => null;

    /// <summary>Whether a finite value is within the <see cref="Support"/>.</summary>
    bool Allows(double value);

    /// <summary>The term that <c>order</c> makes of a lag such as <c>y(-1)</c>, as a study would write it.</summary>
    string LagTerm(string lag) => lag;

    /// <summary>The variance of a value with this mean.</summary>
    double Variance(double mean, double parameter);

    /// <summary>The log of a value's probability or density, with every constant.</summary>
    double LogLikelihood(double value, double mean, double parameter);

    /// <summary>The probability of this value or less.</summary>
    double Cumulative(double value, double mean, double parameter);

    /// <summary>
    /// The least value whose <see cref="Cumulative"/> reaches a probability between 0 and 1. The host draws with it.
    /// </summary>
    double Quantile(double probability, double mean, double parameter);

    /// <summary>What the user should know if some values, with their fitted means, do not suit the family.</summary>
    string? Misfit(ReadOnlySpan<double> values, ReadOnlySpan<double> means) => null;
}

/// <summary>A family's positive parameter.</summary>
/// <param name="Name">Its name, which coefficients.csv puts in brackets.</param>
/// <param name="Range">The limits of the search for it.</param>
public sealed record FamilyParameter(string Name, Interval Range);
