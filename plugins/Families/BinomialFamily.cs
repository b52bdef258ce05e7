namespace ModelHost.Families;

[Family("binomial", "Yes or no, as 1 or 0. The mean is the probability of 1.")]
public sealed class BinomialFamily : IFamily
{
    public LinkFunction Link => LinkFunction.Logit;

    public bool IsDiscrete => true;

    public string Support => "0 or 1";

    public bool Allows(double value) => value is 0 or 1;

    public double Variance(double mean, double parameter) => mean * (1 - mean);

    public double LogLikelihood(double value, double mean, double parameter) => Math.Log(value == 1 ? mean : 1 - mean);

    public double Cumulative(double value, double mean, double parameter) => value == 1 ? 1 : 1 - mean;

    public double Quantile(double probability, double mean, double parameter) => probability > 1 - mean ? 1 : 0;
}
