using static System.FormattableString;

namespace ModelHost.Tests.Auto;

public sealed class AutoTests : IDisposable
{
    private readonly Lab lab = new();

    private string StudyPath => Path.Combine(lab.Out, "study.yaml");

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Seasonal_growth_gets_its_season_logs_and_differences(bool dated)
    {
        double[] noise = Walk(120);
        double Value(int t) => 100 * Math.Exp(0.02 * t + 0.02 * noise[t] + 0.2 * Math.Sin(t % 12));
        IEnumerable<string> rows = Enumerable.Range(0, 120)
            .Select(t => Invariant($"{(dated ? $"{1990 + t / 12}-{t % 12 + 1:D2}" : $"{t + 1}")},{Value(t)}"));

        Study study = Write(lab.Write("data.csv", $"time,y\n{string.Join('\n', rows)}"));

        Assert.Contains(
            "modelling 'y': a season of 12 rows; noise that grows with the level, so logs and square roots; "
            + "no level to return to, so differences",
            study.Notes);
    }

    [Theory]
    [InlineData("lynx.csv", false)]
    [InlineData("sunspots.csv", true)]
    public void A_cycle_is_neither_a_season_nor_a_trend(string file, bool hasZeros)
    {
        string found = Write(Repository.PathOf($"examples/data/{file}")).Notes
            .Single(note => note.StartsWith("modelling", StringComparison.Ordinal));

        Assert.EndsWith(
            "no season worth removing; noise that grows with the level, "
            + $"so {(hasZeros ? "" : "logs and ")}square roots; "
            + "no need for differences",
            found);
    }

    [Theory]
    [InlineData("lynx.csv")]
    [InlineData("sunspots.csv")]
    public void The_classic_nonlinear_series_are_called_so(string file)
    {
        Run(Write(Repository.PathOf($"examples/data/{file}"), last: 10, horizon: 1));

        Assert.Equal("found", lab.Table("diagnostics", "check=nonlinearity").Single()["verdict"]);
    }

    [Fact]
    public void The_backtested_rows_do_not_shape_the_study()
    {
        double[] y = Lab.Arx(80).Y;
        Write(Column(y), last: 20);
        string study = File.ReadAllText(StudyPath);

        Write(Column([.. y[..60], .. Enumerable.Range(0, 20).Select(t => 1e9 * (1 + t % 4))]), last: 20);

        Assert.Equal(study, File.ReadAllText(StudyPath));
    }

    [Fact]
    public void A_nonlinear_series_gets_a_nonlinear_pool_that_beats_the_linear_models()
    {
        var random = new RandomSource(1);
        double[] y = new double[220];
        for (int t = 1; t < y.Length; t++)
        {
            y[t] = 2.5 * Math.Sin(2 * y[t - 1]) + 0.2 * random.NextNormal();
        }

        Run(Write(Column(y), last: 40, horizon: 1));

        double Mae(string model) => lab.Numbers("scores", $"model={model}", "mae").Single();
        Assert.InRange(Mae("auto") / Mae("arima"), 0, 0.5);
        Assert.InRange(lab.Numbers("tests", "test=new-f;delay=1", "p_value").Single(), 0, 0.001);
    }

    [Fact]
    public void An_edited_study_is_never_replaced()
    {
        string data = Column(Walk(20));
        Write(data);
        Write(data, horizon: 2);
        string edited = File.ReadAllText(StudyPath).Replace("seed: 1", "seed: 2");
        File.WriteAllText(StudyPath, edited);

        var refusal = Assert.Throws<InputException>(() => Write(data));

        Assert.Contains("will not be replaced", refusal.Message);
        Assert.Equal(edited, File.ReadAllText(StudyPath));
        Assert.Contains("auto", Lab.Host.Read(StudyPath).ModelNames);
    }

    [Fact]
    public void Holes_cost_the_pool_no_origin_even_near_the_end()
    {
        double[] y = [.. Walk(64).Select((value, t) => t is 9 or 30 or 52 or 62 ? double.NaN : value)];

        Run(Write(Column(y), last: 16, horizon: 1));

        Assert.Equal(14, lab.Numbers("scores", "model=auto", "count").Single());
        Assert.Single(lab.Table("forecasts", "model=auto"));
    }

    [Fact]
    public void A_short_straight_line_is_continued()
    {
        Run(Write(Column([.. Enumerable.Range(1, 12).Select(t => 3.0 * t)]), horizon: 2));

        Assert.Equal(42, lab.Numbers("forecasts", "model=auto;step=2", "median").Single(), 0.5);
    }

    [Fact]
    public void A_file_of_many_series_is_split_by_its_label()
    {
        IEnumerable<string> rows = new[] { "a", "b", "c" }.SelectMany((site, i) =>
            Walk(24 + i, seed: i).Select((value, t) => Invariant($"{site},{1990 + t},{value}")));

        Run(Write(lab.Write("data.csv", $"site,year,y\n{string.Join('\n', rows)}"), horizon: 1));

        Assert.Equal(["a", "b", "c"], lab.Table("forecasts", "model=auto").Select(row => row["series"]));
    }

    [Fact]
    public void Measured_columns_are_the_targets_whatever_their_names()
    {
        (double[] y, double[] x) = Lab.Arx(30);
        IEnumerable<string> rows = y.Select((value, t) => Invariant($"{1990 + t},{value},{x[t]},7,{t % 2},{5 * t}"));

        string data = lab.Write("data.csv", $"year,a: #1,[b],constant,flag,counter\n{string.Join('\n', rows)}");

        Run(Write(data, horizon: 1));

        Assert.Equal(["a: #1", "[b]"], lab.Table("forecasts", "model=auto").Select(row => row["variable"]));
    }

    [Fact]
    public void Too_few_rows_are_refused_with_the_numbers()
    {
        var refusal = Assert.Throws<InputException>(() => Write(Column(Walk(20)), last: 15));

        Assert.Contains("needs 8 rows before the 15 that it backtests, and the series has 5", refusal.Message);
        Assert.False(Path.Exists(lab.Out));
    }

    [Fact]
    public void Each_series_of_a_panel_finds_its_own_season_and_scale()
    {
        var random = new RandomSource(1);
        (string Name, Func<int, double> Value)[] panel =
        [
            ("week", t => 3 * (t % 7) - 10 + random.NextNormal()),
            ("year", t => Math.Exp(0.06 * t + 0.3 * Math.Sin(t % 12) + 0.03 * random.NextNormal())),
            ("flat", _ => random.NextNormal()),
        ];
        IEnumerable<string> rows = panel.SelectMany(one =>
            Enumerable.Range(1, 58).Select(t => Invariant($"{one.Name},{t},{one.Value(t)}")));

        Run(Write(lab.Write("data.csv", $"id,t,y\n{string.Join('\n', rows)}"), last: 2, horizon: 1));

        string[] Chosen(string check, string column) =>
            [.. lab.Table("diagnostics", $"model=ets;check={check}").Select(row => $"{row["series"]} {row[column]}")];
        Assert.Equal(["flat ", "week 7", "year 12"], Chosen("season", "value").Order());
        Assert.Equal(["flat original", "week original", "year log"], Chosen("scale", "verdict").Order());
    }

    [Fact]
    public void A_known_input_is_used_for_as_far_as_it_is_given()
    {
        var random = new RandomSource(1);
        double[] x = [.. Enumerable.Range(0, 53).Select(_ => random.NextNormal())];
        IEnumerable<string> rows = x.Select((input, t) =>
            Invariant($"{t + 1},{(t < 50 ? 5 * input + 0.1 * random.NextNormal() : null)},{input}"));
        string data = lab.Write("data.csv", $"t,y,the price\n{string.Join('\n', rows)}");

        Run(Lab.Host.Auto(data, new AutoOptions { Known = ["the price"], Folder = lab.Out }));

        Assert.Equal(
            x[50..].Select(input => 5 * input),
            lab.Numbers("forecasts", "model=auto", "mean"),
            (a, b) => Math.Abs(a - b) < 0.2);
    }

    private static double[] Walk(int length, int seed = 1)
    {
        var random = new RandomSource(seed);
        double level = 0;
        return [.. Enumerable.Range(0, length).Select(_ => level += random.NextNormal())];
    }

    private string Column(double[] y) =>
        lab.Write("data.csv", "t,y\n" + string.Concat(y.Select((value, t) => Invariant($"{t + 1},{value}\n"))));

    private Study Write(string data, int? last = null, int? horizon = null) =>
        Lab.Host.Auto(data, new AutoOptions { Last = last, Horizon = horizon, Folder = lab.Out });

    private void Run(Study study) => Assert.Empty(study.Run(new RunOptions { Folder = lab.Out }).Failures);
}
