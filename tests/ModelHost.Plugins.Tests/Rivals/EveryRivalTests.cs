using ModelHost.Fitters.Neighbours;
using ModelHost.Fitters.Neural;

namespace ModelHost.Plugins.Tests.Rivals;

public class EveryRivalTests
{
    private static readonly Dictionary<string, IFitter> ByName = new()
    {
        ["neural"] = new NeuralFitter(new() { Starts = 2 }),
        ["mean"] = new NeighboursFitter(new()),
        ["line"] = new NeighboursFitter(new() { Local = LocalForm.Line }),
    };

    private static readonly double[] Series = Processes.Draw("exponential", 200, 3);

    public static TheoryData<string> Fitters { get; } = [.. ByName.Keys];

    [Theory]
    [MemberData(nameof(Fitters))]
    public void Forecasts_shift_and_scale_with_the_data(string name)
    {
        double[] moved = Forecast(name, Bench.Frame([.. Series.Select(y => 1e6 * y + 1e9)]));

        Assert.Equal(
            Forecast(name, Bench.Frame(Series)), moved.Select(y => (y - 1e9) / 1e6), (a, b) => Math.Abs(a - b) < 0.01);
    }

    [Theory]
    [MemberData(nameof(Fitters))]
    public void Two_targets_with_a_hole_survive_saving_and_are_the_same_on_two_threads(string name)
    {
        double[] other = Processes.Draw("threshold", 200, 4);
        other[50] = double.NaN;
        Frame data = Bench.Frame(2, ("y", Series), ("w", other));
        FittedModel parallel = ByName[name].Fit(Bench.Design(data, 2), Bench.Context(threads: 2));

        Assert.Equal(Forecast(name, data), Bench.Skeleton(Bench.Reloaded(ByName[name], parallel), data, 4));
    }

    [Theory]
    [MemberData(nameof(Fitters))]
    public void The_order_is_found(string name)
    {
        double[] y = Bench.Simulate(400, 5, (y, t) => 2 * Math.Sin(y[t - 2]) * Math.Cos(y[t - 1]), sd: 0.4);
        Design design = Bench.Design(Bench.Frame(y), new IntRange(1, 4));

        Assert.Equal(2, ByName[name].Fit(design, Bench.Context()).Describe()[0].Order);
    }

    [Theory]
    [MemberData(nameof(Fitters))]
    public void A_constant_input_is_dropped_with_a_message(string name)
    {
        Frame data = Bench.Frame(1, ("y", Series), ("x", [.. Series.Select(_ => 0.1)]));
        Equation equation = ByName[name].Fit(Bench.Design(data, 1, "x"), Bench.Context()).Describe()[0];

        Assert.Equal("x is constant and was dropped", Assert.Single(equation.Messages));
        Assert.Equal(TermForm.Dropped, equation.Terms[1].Form);
    }

    [Theory]
    [MemberData(nameof(Fitters))]
    public void A_constant_series_and_an_exact_cycle_are_continued(string name)
    {
        static bool Near(double a, double b) => Math.Abs(a - b) < 1e-6;

        Assert.Equal([0.7, 0.7, 0.7, 0.7], Forecast(name, Bench.Frame([.. Series.Select(_ => 0.7)])), Near);
        Assert.Equal([2, 0, 1, 2], Forecast(name, Bench.Frame([.. Series.Select((_, t) => t % 3.0)])), Near);
    }

    private static double[] Forecast(string name, Frame data) =>
        Bench.Skeleton(ByName[name].Fit(Bench.Design(data, 2), Bench.Context()), data, 4);
}
