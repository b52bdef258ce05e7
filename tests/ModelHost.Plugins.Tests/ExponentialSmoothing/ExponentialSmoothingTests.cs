using ModelHost.Fitters.ExponentialSmoothing;
using ModelHost.Numerics;
using ModelHost.Selectors;

namespace ModelHost.Plugins.Tests.ExponentialSmoothing;

public class ExponentialSmoothingTests
{
    private static readonly double[] Sst = Repository.Column("nino12-sst.csv", "sst")[..96];

    // The first is sum(resid(forecast::ets(sst, "ANN"))^2) in R. For the other two ets stops short, at 100.34 and
    // 25.20, so they are the least of 30 runs of R's optim on the same recursions, within the same bounds.
    [Theory]
    [InlineData(TrendForm.None, false, 133.9456148295)]
    [InlineData(TrendForm.Damped, false, 73.43432443)]
    [InlineData(TrendForm.None, true, 21.28028611)]
    public void The_sum_of_squares_is_the_least_that_R_finds(TrendForm trend, bool seasonal, double sumOfSquares)
    {
        FittedModel model = Fit(new() { Period = 12, Trend = trend, Seasonal = seasonal }, Sst);

        Assert.InRange(Vectors.SumOfSquares(model.Residuals.Values[0].Span) / sumOfSquares, 0.999, 1.0002);
    }

    [Fact]
    public void Simple_smoothing_weighs_the_past_geometrically()
    {
        var filter = new SmoothingFilter(Alpha: 0.3, Beta: 0, Gamma: 0, Phi: 0, Period: 1);

        double expected = Enumerable.Range(0, 96).Sum(lag => 0.3 * Math.Pow(0.7, lag) * Sst[95 - lag]);

        Assert.Equal(expected, filter.Predictions(Sst, 1)[^1], 1e-9);
        Assert.Equal(0.3 * 0.7 * 0.7, filter.LagWeights(3)[2], 1e-12);
    }

    [Fact]
    public void The_smoothing_constant_of_a_local_level_is_recovered()
    {
        var random = new RandomSource(1);
        double level = 0;
        double[] y = new double[3000];
        for (int t = 0; t < y.Length; t++)
        {
            double error = random.NextNormal();
            (y[t], level) = (level + error, level + 0.4 * error);
        }

        Coefficient alpha = Assert.Single(Fit(new() { Period = 4 }, y, new Bic()).Describe()[0].Coefficients);

        Assert.Equal(0.4, alpha.Estimate, 0.04);
    }

    [Fact]
    public void An_exact_trend_and_season_continue_across_holes_from_data_that_start_later()
    {
        static double Truth(int t) => 1e6 + 0.5 * t + 3 * Math.Sin(t % 4);
        double[] y = [.. Enumerable.Range(0, 40).Select(t => t is 7 or 39 ? double.NaN : Truth(t))];
        var options = new ExponentialSmoothingOptions { Period = 4 };

        FittedModel model = Bench.Reloaded(new ExponentialSmoothingFitter(options), Fit(options, y));

        double[] forecasts = Bench.Skeleton(model, Bench.Frame(y).Slice(13, 27), 6);
        Assert.Equal(Enumerable.Range(40, 6).Select(Truth), forecasts, (a, b) => Math.Abs(a - b) < 1e-6);
        Assert.Equal("a linear trend and a season of 4 rows", model.Describe()[0].Findings[0].Verdict);
    }

    [Fact]
    public void Forecasts_follow_the_units()
    {
        double[] scaled = [.. Sst.Select(value => 1e6 * value + 1e8)];

        double[] plain = Bench.Skeleton(Fit(new() { Period = 12 }, Sst), Bench.Frame(Sst), 3);
        double[] other = Bench.Skeleton(Fit(new() { Period = 12 }, scaled), Bench.Frame(scaled), 3);

        Assert.Equal(plain, other.Select(value => (value - 1e8) / 1e6), (a, b) => Math.Abs(a - b) < 1e-4);
    }

    [Fact]
    public void A_season_seen_less_than_twice_is_refused_only_if_it_is_demanded()
    {
        var error = Assert.Throws<ModelException>(() => Fit(new() { Period = 12, Seasonal = true }, Sst[..20]));

        Assert.Contains("needs 24 rows, and the series has 20", error.Message);
        Assert.EndsWith("no season", Fit(new() { Period = 12 }, Sst[..20]).Describe()[0].Findings[0].Verdict);
    }

    private static FittedModel Fit(ExponentialSmoothingOptions options, double[] y, ISelector selector = null) =>
        new ExponentialSmoothingFitter(options)
            .Fit(Bench.Design(Bench.Frame(y), 0), Bench.Context(selector: selector ?? new Aicc()));
}
