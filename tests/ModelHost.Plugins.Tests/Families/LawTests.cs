using ModelHost.Conformance;
using ModelHost.Families;
using ModelHost.Numerics;

namespace ModelHost.Plugins.Tests.Families;

public class LawTests
{
    private const double Poisson = double.PositiveInfinity;

    private static readonly double[] Levels = [1e-9, 0.01, 0.5, 0.99, 1 - 1e-9];

    // From R's qpois, dpois and ppois, and the same of nbinom. The mass and the cumulative are at the mean plus 3.
    [Theory]
    [InlineData(0.02, Poisson, new double[] { 0, 0, 0, 1, 4 }, -13.54782849, 0.9999999934)]
    [InlineData(0.02, 0.05, new double[] { 0, 0, 0, 1, 12 }, -7.795974303, 0.9998829981)]
    [InlineData(7, Poisson, new double[] { 0, 2, 7, 14, 28 }, -2.645311083, 0.9014792059)]
    [InlineData(7, 0.05, new double[] { 0, 0, 0, 153, 2124 }, -5.477358108, 0.899238683)]
    [InlineData(7, 3, new double[] { 0, 0, 6, 22, 73 }, -2.98901311, 0.7975217415)]
    [InlineData(7, 1e5, new double[] { 0, 2, 7, 14, 28 }, -2.645316084, 0.9014717529)]
    [InlineData(450, Poisson, new double[] { 329, 401, 450, 500, 583 }, -3.987046406, 0.5685277)]
    [InlineData(450, 0.05, new double[] { 0, 0, 0, 9789, 136058 }, -9.284614251, 0.8825694198)]
    [InlineData(450, 3, new double[] { 0, 64, 401, 1264, 4013 }, -6.516569926, 0.58200052)]
    [InlineData(3e4, Poisson, new double[] { 28967, 29598, 30000, 30404, 31045 }, -6.073617634, 0.5084446191)]
    [InlineData(3e4, 3, new double[] { 17, 4359, 26740, 84062, 266735 }, -10.70641298, 0.5768883251)]
    [InlineData(3e4, 1e5, new double[] { 28825, 29542, 30000, 30461, 31194 }, -6.204776881, 0.5076084933)]
    public void Counts_agree_with_R(double mean, double size, double[] quantiles, double logMass, double cumulative)
    {
        var law = new CountLaw(mean, size);

        Assert.Equal(quantiles, Levels.Select(law.Quantile));
        Assert.Equal(logMass, law.LogMass(Math.Round(mean) + 3), 1e-7);
        Assert.Equal(cumulative, law.Cumulative(Math.Round(mean) + 3), 1e-8);
    }

    // From R's qgamma, and dgamma and pgamma at 2.002, all with a mean of 2.
    [Theory]
    [InlineData(0.05, new[] { 2.337853e-179, 2.337853e-39, 2.229551e-5, 43.50510, 604.6696 }, -3.8628125, 0.8822856)]
    [InlineData(1.5, new[] { 1.611993e-6, 0.07655453, 1.577316, 7.563244, 29.89418 }, -1.4651675, 0.6088371)]
    [InlineData(300, new[] { 1.383177, 1.741217, 1.997778, 2.278385, 2.772036 }, 1.2383783, 0.5145820)]
    [InlineData(1e6, new[] { 1.988028, 1.995350, 1.999999, 2.004656, 2.012019 }, 4.7950031, 0.8413448)]
    public void Amounts_agree_with_R(double shape, double[] quantiles, double logDensity, double cumulative)
    {
        var law = new GammaLaw(2, shape);

        Assert.All(Levels.Zip(quantiles), pair => Assert.Equal(1, law.Quantile(pair.First) / pair.Second, 1e-6));
        Assert.Equal(logDensity, law.LogDensity(2.002), 1e-6);
        Assert.Equal(cumulative, law.Cumulative(2.002), 1e-6);
    }

    [Fact]
    public void Every_quantile_of_a_count_is_whole_and_rises_however_extreme_its_law()
    {
        double[] levels = [1e-15, 1e-12, .. Levels, 1 - 1e-12, 1 - 1e-15];
        foreach (double mean in (double[])[1e-150, 1e-7, 3, 399, 401, 9e6, 2e7, 1e18, 1e150])
        {
            foreach (double size in (double[])[1e-4, 0.3, 40, 1e9, Poisson])
            {
                double[] quantiles = Array.ConvertAll(levels, new CountLaw(mean, size).Quantile);

                Assert.All(quantiles, count => Assert.True(count >= 0 && double.IsInteger(count), $"{mean}, {size}"));
                Assert.Equal(quantiles.Order(), quantiles);
            }
        }
    }

    [Fact]
    public void A_family_whose_variance_is_not_that_of_its_draws_fails_its_checks() => Assert.Equal(
        ["its draws have their mean and variance"],
        PluginChecks.Run(new Overstated()).Where(check => check.Verdict == Verdict.Failed).Select(c => c.Property));

    private sealed class Overstated : IFamily
    {
        private readonly PoissonFamily poisson = new();

        public LinkFunction Link => poisson.Link;

        public bool IsDiscrete => true;

        public string Support => poisson.Support;

        public bool Allows(double value) => poisson.Allows(value);

        public double Variance(double mean, double parameter) => 2 * mean;

        public double LogLikelihood(double value, double mean, double parameter) =>
            poisson.LogLikelihood(value, mean, parameter);

        public double Cumulative(double value, double mean, double parameter) =>
            poisson.Cumulative(value, mean, parameter);

        public double Quantile(double probability, double mean, double parameter) =>
            poisson.Quantile(probability, mean, parameter);
    }
}
