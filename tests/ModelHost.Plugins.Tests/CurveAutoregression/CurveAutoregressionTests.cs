using ModelHost.Fitters.CurveAutoregression;
using ModelHost.Numerics;

namespace ModelHost.Plugins.Tests.CurveAutoregression;

public class CurveAutoregressionTests
{
    private static readonly CurveAutoregressionOptions Quarterly = new() { Period = 4 };

    [Theory]
    [InlineData(200)]
    [InlineData(201)]
    [InlineData(203)]
    public void With_every_component_it_is_least_squares_on_the_curve_before(int length)
    {
        double[] y = Seasonal(length, seed: 1);
        Frame data = Bench.Frame(y);
        double[] forecast = Bench.Skeleton(Fit(data, Quarterly with { Components = 4 }), data, 4);

        int[] starts = [.. Enumerable.Range(0, length - 7).Where(row => (length - row) % 4 == 0)];
        double[] Column(int offset) => [.. starts.Select(row => y[row + offset])];
        var regression = new LeastSquares(starts.Length, [Column(0), Column(1), Column(2), Column(3)], true);
        for (int step = 0; step < 4; step++)
        {
            Regression direct = regression.Fit(Column(4 + step));
            Assert.Equal(direct.Intercept + Vectors.Dot(direct.Slopes, y.AsSpan(^4)), forecast[step], 1e-9);
        }
    }

    [Fact]
    public void Without_components_it_repeats_the_seasonal_means_at_any_horizon()
    {
        double[] y = [.. Enumerable.Range(0, 42).Select(t => t % 4 * 0.1)];
        Frame data = Bench.Frame(y);

        double[] forecast = Bench.Skeleton(Fit(data, Quarterly), data, 11);

        Assert.All(forecast, (value, i) => Assert.Equal((42 + i) % 4 * 0.1, value, 1e-12));
    }

    [Theory]
    [InlineData(CurveMethod.Smooth)]
    [InlineData(CurveMethod.Local)]
    public void Intervals_cover_within_the_first_curve_and_beyond(CurveMethod method)
    {
        double[] y = Seasonal(700, seed: 2);
        Frame data = Bench.Frame(y);
        FittedModel model = Fit(data.Slice(0, 200), Quarterly with { Method = method });
        var random = new RandomSource(5);

        int[] covered = new int[6];
        for (int origin = 200; origin < 680; origin++)
        {
            var simulation = new Simulation(Bench.Request(model, data.Slice(0, origin), 6), 49);
            for (int step = 1; step <= 6; step++)
            {
                ReadOnlyMemory<double> shocks = model.Residuals.Shocks[0];
                simulation.Advance([[.. new int[49].Select(_ => shocks.Span[random.NextIndex(shocks.Length)])]]);
                int below = simulation.Paths[0, step].ToArray().Count(value => value < y[origin + step - 1]);
                covered[step - 1] += below is >= 5 and < 45 ? 1 : 0;
            }
        }

        Assert.All(covered, count => Assert.InRange(count / 480.0, 0.72, 0.88));
    }

    [Fact]
    public void The_local_method_wins_where_the_map_between_curves_is_nonlinear()
    {
        double[] y = Bench.Simulate(600, 3, (y, t) => 1.5 * Math.Cos(y[t - 1] + y[t - 2]), sd: 0.3);
        double Error(CurveMethod method) =>
            Fit(Bench.Frame(y), new() { Period = 2, Method = method }).Describe()[0].Findings[0].Value.Value;

        Assert.InRange(Error(CurveMethod.Local) / Error(CurveMethod.Smooth), 0, 0.8);
    }

    [Theory]
    [InlineData(CurveMethod.Smooth)]
    [InlineData(CurveMethod.Local)]
    public void Forecasts_follow_the_units_and_survive_saving(CurveMethod method)
    {
        // More steps in a curve than curves, which takes the other decomposition.
        var options = new CurveAutoregressionOptions { Method = method };
        double[] y = Seasonal(125, seed: 4);
        Frame data = Bench.Frame(y), scaled = Bench.Frame([.. y.Select(value => 1e6 * value + 1e8)]);
        FittedModel model = Fit(data, options);

        double[] forecast = Bench.Skeleton(model, data, 30);

        Assert.Equal(forecast, Bench.Skeleton(Bench.Reloaded(new CurveAutoregressionFitter(options), model), data, 30));
        Assert.All(
            Bench.Skeleton(Fit(scaled, options), scaled, 30),
            (value, i) => Assert.Equal(forecast[i], (value - 1e8) / 1e6, 1e-7));
    }

    [Fact]
    public void The_shortest_series_that_it_asks_for_is_enough_unless_it_has_a_hole()
    {
        DataNeeds needs = new CurveAutoregressionFitter(Quarterly).Needs(new Specification { Targets = ["y"] });
        double[] y = Seasonal(needs.Memory + needs.Rows, seed: 6);
        Assert.Equal(needs.Rows, Fit(Bench.Frame(y), Quarterly).Residuals.Sample.Count);

        y[2] = double.NaN;
        ModelException refusal = Assert.Throws<ModelException>(() => Fit(Bench.Frame(y), Quarterly));
        Assert.Contains("3 unbroken pairs", refusal.Message);
    }

    [Fact]
    public void An_order_is_refused() => Assert.Throws<ModelException>(
        () => new CurveAutoregressionFitter(Quarterly).Needs(new Specification { Targets = ["y"], Orders = 2 }));

    private static double[] Seasonal(int length, long seed) =>
        Bench.Simulate(length, seed, (y, t) => 0.8 * y[t - 1] + 2 * (t % 4));

    private static FittedModel Fit(Frame data, CurveAutoregressionOptions options) =>
        new CurveAutoregressionFitter(options).Fit(Bench.Design(data, 0), Bench.Context());
}
