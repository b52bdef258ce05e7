using ModelHost.Fitters.Linear;
using ModelHost.Forecasters;

namespace ModelHost.Plugins.Tests.Linear;

public class RecentTests
{
    private static readonly Frame Demand =
        Bench.Frame([.. Enumerable.Repeat(50.0, 197), 0, 3, double.NaN, 0, 1]);

    private static readonly RecentFitter Fitter = new(new() { Window = 4 });

    [Fact]
    public void Paths_are_the_latest_observed_values_in_their_shares()
    {
        FittedModel model = Bench.Reloaded(Fitter, Fitter.Fit(Bench.Design(Demand, 0), Bench.Context()));

        double[] draws = new Bootstrap(new()).Forecast(Bench.Request(model, Demand, 3))[0, 3].ToArray();

        Assert.Equal([0, 1, 3], draws.Distinct().Order());
        Assert.Equal(0.5, draws.Count(draw => draw == 0) / (double)draws.Length, 0.04);
        Assert.Equal([1, 1], Bench.Skeleton(model, Demand, 2));
    }

    [Fact]
    public void A_residual_is_the_error_of_the_mean_of_the_values_before_it() => Assert.Equal(
        1 - (50 + 0 + 3 + 0) / 4.0, Fitter.Fit(Bench.Design(Demand, 0), Bench.Context()).Residuals.Values[0].Span[^1]);
}
