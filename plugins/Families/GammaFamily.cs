using ModelHost.Numerics;

namespace ModelHost.Families;

[Family("gamma", "Positive amounts whose variance is mean^2 / shape, with the shape estimated.")]
public sealed class GammaFamily : IFamily
{
    public LinkFunction Link => LinkFunction.Log;

    public bool IsDiscrete => false;

    public string Support => "a number above 0";

    public FamilyParameter Parameter { get; } = new("shape", new Interval(1e-3, 1e12));

    public bool Allows(double value) => value > 0;

    public string LagTerm(string lag) => $"log({lag})";

    public double Variance(double mean, double parameter) => mean * mean / parameter;

    public double LogLikelihood(double value, double mean, double parameter) =>
        new GammaLaw(mean, parameter).LogDensity(value);

    public double Cumulative(double value, double mean, double parameter) =>
        new GammaLaw(mean, parameter).Cumulative(value);

    public double Quantile(double probability, double mean, double parameter) =>
        new GammaLaw(mean, parameter).Quantile(probability);
}
