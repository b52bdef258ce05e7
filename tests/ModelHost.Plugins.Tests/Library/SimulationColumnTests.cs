namespace ModelHost.Plugins.Tests.Library;

public class SimulationColumnTests
{
    // More values than a thread keeps, at path counts on both sides of the longest that it keeps.
    [Fact]
    public void An_observed_lag_holds_its_value_on_every_path_whatever_was_simulated_since()
    {
        double[] y = [.. Enumerable.Range(0, 300).Select(t => t % 7 == 0 ? 0 : Math.Sin(t))];
        var request = new ForecastRequest
        {
            Predictor = null,
            Shocks = [],
            Past = Bench.Frame(y),
            Horizon = 1,
            Random = new RandomSource(1),
        };

        var columns = (
            from count in (int[])[3, 50, 1, 5000, 20]
            let simulation = new Simulation(request, count)
            from lag in Enumerable.Range(1, y.Length)
            select (Count: count, Value: y[^lag], Column: simulation[new Lag(0, lag)])).ToList();

        Assert.All(columns, one => Assert.Equal(one.Count, one.Column.Span.Count(one.Value)));
        Assert.All(columns, one => Assert.Equal(one.Count, one.Column.Length));
    }
}
