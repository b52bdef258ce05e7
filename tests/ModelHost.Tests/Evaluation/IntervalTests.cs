using MathNet.Numerics.Distributions;
using ModelHost.Evaluation;

namespace ModelHost.Tests.Evaluation;

public sealed class IntervalTests : IDisposable
{
    private const string Ar = "data: {file: data.csv, target: y}\nmodels: {ar: {fitter: linear, order: 1}}\n";

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    // For a Gaussian mean, the next value less the estimate is s sqrt(1 + 1 / n) times Student's t.
    [Fact]
    public void The_widened_noise_of_a_mean_has_Students_quantiles()
    {
        const int Rows = 15, Paths = 200_000;
        var random = new RandomSource(1);
        (double[] factors, double[] offsets) = new FitUncertainty(Rows, 1).ForPaths(Paths, target: 0, spread: 1);

        double[] errors = [.. factors.Zip(offsets, (factor, offset) => factor * random.NextNormal() + offset).Order()];

        double exact = StudentT.InvCDF(0, Math.Sqrt((Rows + 1.0) / (Rows - 1)), Rows - 1, 0.975);
        Assert.Equal(exact, errors[(int)(0.975 * Paths)], 0.03);
        Assert.Equal(-exact, errors[(int)(0.025 * Paths)], 0.03);
    }

    [Theory]
    [InlineData("fitter: linear, order: 2")]
    [InlineData("fitter: {use: threshold, replicates: 0}, order: 2")]
    [InlineData("fitter: bruto, order: 6, selector: gcv")]
    public void Intervals_from_fifty_rows_hold_their_level_and_plug_in_ones_do_not(string model)
    {
        lab.Run($$$"""
            data:
              target: y
              simulate: {length: 62, replicates: 150, equations: {y: "0.9 * y(-1) - 0.2 * y(-2) + normal(0, 1)"}}
            models:
              m: {{{{model}}}, forecaster: {use: bootstrap, paths: 300}, intervals: [adjusted, plug-in]}
            backtest: {last: 12, horizon: 4}
            omit: [fitted, curves, saved-models, backtest, report]
            """);
        double[] Coverage(string intervals) =>
            lab.Numbers("summary-scores", $"model=m/intervals={intervals}", "coverage95");

        Assert.All(Coverage("adjusted"), coverage => Assert.InRange(coverage, 0.915, 0.985));
        Assert.All(Coverage("plug-in"), coverage => Assert.InRange(coverage, 0.5, 0.915));
    }

    // The fit states 3 degrees of freedom of a search over 10, and errs twice as much outside its rows as within them.
    [Fact]
    public void The_allowance_moves_smoothly_from_cross_validation_to_the_size_of_the_search()
    {
        double DegreesAt(int rows)
        {
            Frame data = new(["y"], 1, [Enumerable.Repeat(2.0, rows).ToArray()]);
            var residuals = new Residuals(Sample.Complete(data, []), [Enumerable.Repeat(1.0, rows).ToArray()]);
            return new Optimism(new FittedModel(null, residuals, null), Workers.Serial)
                .Assess(10, [3], (_, held) => rows < 200 ? [new double[held.Count]] : throw new ModelException("refit"))
                .Single().DegreesOfFreedom;
        }

        double[] degrees = [.. Enumerable.Range(90, 120).Select(DegreesAt)];

        Assert.Equal(0.6 * 90, degrees[0], 1e-9);
        Assert.Equal(10, degrees[^1]);
        Assert.All(degrees.Zip(degrees.Skip(1)), pair => Assert.Equal(pair.First, pair.Second, 0.7));
    }

    [Theory]
    [InlineData(3000)]
    [InlineData(40_000)]
    public void A_fitter_that_states_nothing_has_its_optimism_measured(int rows)
    {
        var random = new RandomSource(3);
        Frame data = new(["y"], 1, [Enumerable.Range(0, rows).Select(_ => random.NextNormal()).ToArray()]);
        Sample sample = Sample.Complete(data, []);

        // It fits half of each value, and knows nothing of a value that it has not seen.
        var fit = new FittedModel(null, new Residuals(sample, [data[0].ToArray().Select(y => y / 2).ToArray()]), null);
        int refits = 0;
        FitUncertainty found = new Optimism(fit, Workers.Serial).Assess(1, null, (rest, held) =>
        {
            refits++;
            Assert.All(held.Rows.ToArray(), row => Assert.True(double.IsNaN(rest[0].Span[row])));
            return [new double[held.Count]];
        })[0];

        Assert.Equal(1, refits);
        Assert.Equal(2, Math.Sqrt((found.Rows + found.DegreesOfFreedom) / (found.Rows - found.DegreesOfFreedom)), 0.02);
    }

    [Fact]
    public void Further_levels_and_probabilities_are_those_of_the_paths()
    {
        lab.Data(Lab.Arx(80).Y);

        lab.Run(Ar + "forecast: {horizon: 2, levels: [50, 95, 99.5], above: [21, -1], paths: 2000}");

        ResultRow forecast = lab.Table("forecasts", "step=2")[0];
        double[] paths = lab.Numbers("paths", "step=2", "value");
        double Below(string column) => paths.Count(value => value < forecast.Number(column)) / 2000.0;
        double notAbove = paths.Count(value => value <= 21) / 2000.0;
        Assert.EndsWith(
            "hi95,lo50,hi50,lo99.5,hi99.5,above21,above-1", File.ReadLines(lab.PathOf("out/forecasts.csv")).First());
        Assert.Equal(
            [0.25, 0.75, 0.0025, 1 - forecast.Number("above21"), 1],
            [Below("lo50"), Below("hi50"), Below("lo99.5"), notAbove, forecast.Number("above-1")],
            (a, b) => Math.Abs(a - b) < 1e-3);

        using var again = new MemoryStream();
        Lab.Host.LoadModel(lab.PathOf("out/models/ar.json")).WriteForecasts(again, 2);
        Assert.Equal(File.ReadAllBytes(lab.PathOf("out/forecasts.csv")), again.ToArray());
    }

    [Fact]
    public void A_backtest_scores_its_levels_and_its_thirds_as_its_own_rows_show()
    {
        double[] y = Lab.Arx(150).Y;
        lab.Data(y);

        lab.Run(Ar + "backtest: {last: 60, levels: 50}");

        static double Held(IEnumerable<ResultRow> rows, int level) => rows.Average(row =>
            row.Number("actual") is var y && row.Number($"lo{level}") <= y && y <= row.Number($"hi{level}") ? 1 : 0);
        ResultRow[] rows = [.. lab.Table("backtest").OrderBy(row => y[(int)row.Number("origin") - 1])];
        Assert.Equal([Held(rows, 50)], lab.Numbers("scores", "", "coverage50"));
        Assert.Equal(rows.Chunk(20).Select(third => Held(third, 80)), lab.Numbers("coverage", "", "coverage80"));
    }

    [Fact]
    public void A_path_without_noise_gives_no_probability_and_says_that_it_is_the_only_one()
    {
        lab.Data(Lab.Arx(40).Y);

        lab.Run("""
            data: {file: data.csv, target: y}
            models: {ar: {fitter: linear, order: 1, forecaster: skeleton}}
            forecast: {horizon: 1, above: 20, paths: 5}
            """);

        Assert.Equal("", lab.Table("forecasts")[0]["above20"]);
        Assert.Single(lab.Table("paths"));
        Assert.Contains("paths.csv has 1 of its paths", lab.Table("models")[0]["message"]);
    }

    [Theory]
    [InlineData("forecast: {horizon: 1, levels: [0.9]}", "a percentage from 1 to below 100, such as 90, and not 0.9")]
    [InlineData("backtest: {last: 5, levels: [100]}", "and not 100")]
    [InlineData("backtest: {last: 5, rank-by: crsp}", "Did you mean 'crps'?")]
    public void A_level_or_score_that_means_nothing_is_refused(string section, string cause)
    {
        lab.Data(Lab.Arx(40).Y);

        Assert.Contains(cause, lab.Refusal(Ar + section));
    }
}
