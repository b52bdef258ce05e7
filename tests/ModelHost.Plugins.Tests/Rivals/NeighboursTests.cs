using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using ModelHost.Fitters.Neighbours;

namespace ModelHost.Plugins.Tests.Rivals;

public class NeighboursTests
{
    private static readonly double[] Smooth = Processes.Draw("exponential", 300, 1);

    [Theory]
    [InlineData(1, false)]
    [InlineData(7, false)]
    [InlineData(1, true)]
    [InlineData(40, true)]
    public void Residuals_are_the_left_out_errors_of_a_search_of_all_rows(int k, bool rounded)
    {
        double[] y = rounded ? [.. Smooth.Select(value => Math.Round(value))] : Smooth;

        Assert.Equal(MeanErrors(y, k), Fit(new() { K = k }, y).Residuals.Values[0].ToArray(), Near);
    }

    [Fact]
    public void The_chosen_k_has_the_least_left_out_error()
    {
        int best = Enumerable.Range(5, 16).MinBy(k => MeanErrors(Smooth, k).Sum(error => error * error));

        Assert.Equal(best, Fit(new() { K = new(5, 20) }, Smooth).Describe()[0].Coefficients[0].Estimate);
    }

    [Fact]
    public void The_line_is_the_s_map_solved_by_singular_values()
    {
        double[] y = Smooth[..120];
        double Error(int t)
        {
            (int Row, double Distance)[] others = Distances(y, t);
            double mean = others.Average(other => other.Distance);
            double[][] rows =
            [
                .. others.Select(other => new[] { 1, y[other.Row - 1], y[other.Row - 2], y[other.Row] }
                    .Select(value => value * Math.Exp(-2 * other.Distance / mean)).ToArray()),
            ];
            Matrix<double> weighted = Matrix<double>.Build.DenseOfRowArrays(rows);
            Vector<double> line = weighted.RemoveColumn(3).Svd().Solve(weighted.Column(3));
            return y[t] - line[0] - line[1] * y[t - 1] - line[2] * y[t - 2];
        }

        FittedModel model = Fit(new() { Local = LocalForm.Line, Theta = 2 }, y);

        Assert.Equal(Enumerable.Range(2, 8).Select(Error), model.Residuals.Values[0][..8].ToArray(), Near);
    }

    [Fact]
    public void Theta_is_high_for_chaos_and_low_for_a_linear_series()
    {
        double Theta(double[] y) => Fit(new() { Local = LocalForm.Line }, y).Describe()[0].Coefficients[1].Estimate;
        double[] henon = Bench.Simulate(200, 1, (y, t) => 1 - 1.4 * y[t - 1] * y[t - 1] + 0.3 * y[t - 2], sd: 1e-3);

        Assert.InRange(Theta(henon), 6, 8);
        Assert.InRange(Theta(Processes.Draw("gaussian", 200, 1)), 0, 0.5);
    }

    [Fact]
    public void Ties_get_a_message() => Assert.Contains(
        "rows have the same history",
        Assert.Single(Fit(new() { K = 2 }, [.. Smooth.Select(value => Math.Round(value))]).Describe()[0].Messages));

    [Fact]
    public void Too_few_rows_or_neighbours_are_refused()
    {
        Assert.Contains("51 are needed", Refusal(new() { K = 50 }));
        Assert.Contains("`k` to be above 3", Refusal(new() { Local = LocalForm.Line, K = 3 }));

        static string Refusal(NeighboursOptions options) =>
            Assert.Throws<ModelException>(() => Fit(options, Smooth[..30])).Message;
    }

    private static bool Near(double a, double b) => Math.Abs(a - b) < 1e-9;

    private static FittedModel Fit(NeighboursOptions options, double[] y) =>
        new NeighboursFitter(options).Fit(Bench.Design(Bench.Frame(y), 2), Bench.Context());

    private static (int Row, double Distance)[] Distances(double[] y, int t)
    {
        double first = y[1..^1].StandardDeviation(), second = y[..^2].StandardDeviation();
        return
        [
            .. Enumerable.Range(2, y.Length - 2).Where(row => row != t)
                .Select(row => (row, double.Hypot((y[row - 1] - y[t - 1]) / first, (y[row - 2] - y[t - 2]) / second)))
                .OrderBy(other => other.Item2),
        ];
    }

    // Rows that tie with the kth stand in for each other, so each of their places holds their mean.
    private static double[] MeanErrors(double[] y, int k) =>
    [
        .. Enumerable.Range(2, y.Length - 2).Select(t => y[t] - Distances(y, t)
            .GroupBy(other => Math.Round(other.Distance, 10), other => y[other.Row])
            .SelectMany(tied => Enumerable.Repeat(tied.Average(), tied.Count()))
            .Take(k)
            .Average()),
    ];
}
