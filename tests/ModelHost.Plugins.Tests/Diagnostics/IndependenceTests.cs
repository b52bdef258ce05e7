using ModelHost.Diagnostics;

namespace ModelHost.Plugins.Tests.Diagnostics;

public class IndependenceTests
{
    // R: x <- log10(lynx); tseries::bds.test(x, m, sd(x))$statistic[m - 1]
    [Theory]
    [InlineData(2, 32.6107567703)]
    [InlineData(3, 38.6320695575)]
    [InlineData(4, 51.5986197946)]
    public void Bds_equals_tseries(int dimension, double statistic) =>
        Assert.Equal(statistic, new Bds(new() { Order = dimension }).Row(Trial.LogLynx).Statistic, 1e-8);

    [Theory]
    [InlineData(63, 2)]
    [InlineData(64, 2)]
    [InlineData(127, 3)]
    [InlineData(400, 5)]
    [InlineData(4500, 2)]
    public void Close_histories_equal_a_count_of_all_pairs_with_ties_and_holes(int length, int dimension)
    {
        double[] y = [.. Trial.Linear(length, 1).Select((value, t) => t % 37 == 5 ? double.NaN : Math.Round(value))];
        long expected = 0;
        for (int later = 1; later + dimension <= length; later++)
        {
            for (int earlier = 0; earlier < later; earlier++)
            {
                int step = 0;
                while (step < dimension && Math.Abs(y[earlier + step] - y[later + step]) <= 1)
                {
                    step++;
                }

                expected += step == dimension ? 1 : 0;
            }
        }

        var workers = new Workers(2, CancellationToken.None);
        Assert.Equal(expected, CloseHistories.Count(new Neighbourhoods(y, 1), dimension, workers));
    }

    [Theory]
    [InlineData(0.001)]
    [InlineData(100)]
    public void Bds_refuses_a_distance_that_tells_no_pairs_apart(double distance)
    {
        var bds = new Bds(new() { Distance = distance });

        Assert.Contains("`distance`", Assert.Throws<ModelException>(() => bds.Row(Trial.Noise(15, 1))).Message);
    }

    // R: Box.test(x, 10, "Ljung"); Box.test((x - mean(x))^2, 10, "Ljung")
    [Theory]
    [InlineData("ljung-box", 286.007606566)]
    [InlineData("mcleod-li", 47.2730556143)]
    public void Portmanteau_tests_equal_Box_test(string name, double statistic) =>
        Assert.Equal(statistic, Trial.Named(name).Row(Trial.LogLynx).Statistic, 1e-8);

    // R: r <- resid(lm(y ~ a + b)); Box.test(r, 10, "Ljung", fitdf = 2); tseries::bds.test(r, 2, sd(r))
    [Fact]
    public void A_filter_tests_the_residuals_and_costs_degrees_of_freedom()
    {
        TestResult box = new LjungBox(new() { Order = 10, Filter = 2 }).Row(Trial.LogLynx);
        TestResult bds = new Bds(new() { Filter = 2 }).Row(Trial.LogLynx);

        Assert.Equal(0.0355626596431, box.PValue, 1e-10);
        Assert.Equal(2.07193196289, bds.Statistic, 1e-8);
        Assert.Equal("after an AR(2) filter", bds.Message);
    }

    [Fact]
    public void Only_an_autocorrelated_series_is_advised_to_be_filtered()
    {
        Assert.Contains("`filter`", Trial.Named("bds").Row(Trial.LogLynx).Message);
        Assert.Null(Trial.Named("bds").Row(Trial.Noise(200, 1)).Message);
    }

    [Theory]
    [InlineData(2, 0.05)]
    [InlineData(2, 0.2)]
    [InlineData(3, 0.2)]
    public void Bds_keeps_its_size_with_holes(int dimension, double share)
    {
        double[] Holed(int seed)
        {
            var random = new RandomSource(-seed);
            return [.. Trial.Noise(600, seed).Select(y => random.NextDouble() < share ? double.NaN : y)];
        }

        Assert.InRange(new Bds(new() { Order = dimension }).Rejections(400, Holed), 0.025, 0.095);
    }

    [Fact]
    public void Autocorrelations_do_not_close_up_holes()
    {
        // Closed up, these values would alternate at lag 1. In place, they have no pair at lag 1 and alternate at 2.
        double[] y = [.. Enumerable.Range(0, 40).Select(t => t % 2 == 1 ? double.NaN : t % 4 - 1)];

        TestResult result = new LjungBox(new() { Order = 2 }).Row(y);

        Assert.Equal(20 * 22 * Math.Pow(19 / 20.0, 2) / 19, result.Statistic, 1e-10);
        Assert.Equal(1, result.Df1);
    }
}
