using System.Globalization;

namespace ModelHost.Tests.Studies;

/// <summary>Trends, seasons and categories, on series that they describe exactly, and scenarios for them.</summary>
public sealed class CalendarTermTests : IDisposable
{
    private const string Data = "data: {file: data.csv, target: y, known: [kind]}\n";
    private const string Sales = "models: {m: {fitter: linear, terms: [trend(), season(), factor(kind)]}}\n";
    private const int Days = 60;

    private static readonly string[] Kinds = ["none", "tv", "it's new"];
    private static readonly double[] Lifts = [0, 5, 2];

    // A Wednesday.
    private static readonly DateOnly First = new(2023, 1, 4);

    private readonly Lab lab = new();

    public CalendarTermTests() => WriteSales(KindOn);

    public void Dispose() => lab.Dispose();

    [Fact]
    public void The_coefficients_are_contrasts_with_the_first_season_and_category()
    {
        lab.Run(Data + Sales + "forecast: {horizon: 3}");

        Assert.Equal(12, Estimate("(intercept)"), 1e-8);
        Assert.Equal(0.5, Estimate("trend()"), 1e-8);
        Assert.Equal(3, Estimate("season(7)==6"), 1e-8);
        Assert.Equal(3, Estimate("kind=='tv'"), 1e-8);
        Assert.Equal(-2, Estimate("kind=='none'"), 1e-8);
        AssertClose(Enumerable.Range(Days, 3).Select(day => Level(day, KindOn(day))), Means(""));
    }

    [Theory]
    [InlineData("linear")]
    [InlineData("backfitting")]
    [InlineData("parametric")]
    [InlineData("{use: threshold, by: trend()}")]
    [InlineData("{use: parametric, regimes: [{when: \"trend() < 30\", terms: [trend()]}, {terms: [trend()]}]}")]
    public void A_backtest_of_the_true_terms_has_no_error(string fitter)
    {
        string trend = fitter.Contains("regimes", StringComparison.Ordinal) ? "" : "trend(), ";
        lab.Run(Data + $$$"""
            models: {m: {fitter: {{{fitter}}}, terms: [{{{trend}}}season(), factor(kind)], forecaster: skeleton}}
            backtest: {last: 4, window: 55, refit: 2}
            """);

        AssertClose(lab.Numbers("backtest", "", "actual"), lab.Numbers("backtest", "", "mean"));
    }

    [Fact]
    public void Each_series_has_its_own_period_and_categories()
    {
        IEnumerable<string> Rows(string id, int months, string other, double lift) =>
            from i in Enumerable.Range(0, 50)
            let time = new DateOnly(2000, 1, 1).AddMonths(i * months)
            select FormattableString.Invariant(
                $"{id},{time:O},{time.Month + (i % 5 == 0 ? lift : 0)},{(i % 5 == 0 ? other : "a")}\n");
        lab.Write("data.csv", "id,date,y,kind\n" + string.Concat([.. Rows("m", 1, "b", 7), .. Rows("q", 3, "c", 9)]));

        lab.Run("""
            data: {file: data.csv, series: id, target: y, known: [kind]}
            models: {m: {fitter: linear, terms: [season(), factor(kind)], intercept: false}}
            """);

        AssertClose([.. Enumerable.Range(1, 12).Select(month => (double)month), 7], Estimates("series=m"));
        AssertClose([1, 4, 7, 10, 9], Estimates("series=q"));
    }

    [Fact]
    public void Fourier_pairs_fit_a_wave_and_seasons_can_have_their_own_slopes()
    {
        double[] x = Lab.Arx(Days).X;
        double Wave(int row) => Math.Cos(4 * Math.PI * (row + 1) / 12.5) + ((1 + (row % 2)) * x[row]);
        lab.Data([.. Enumerable.Range(0, Days).Select(Wave)], x);

        lab.Run("""
            data: {file: data.csv, time: none, target: y, known: [x]}
            models: {m: {fitter: linear, terms: ["fourier(12.5, 2)", season(2) * x]}}
            """);

        AssertClose([0, 0, 0, 0, 1, 1, 2], Estimates(""));
    }

    [Fact]
    public void A_column_keeps_its_name()
    {
        IEnumerable<string> rows = Enumerable.Range(1, 20).Select(t => $"{t},{t + (t % 3)},{t % 3}\n");
        lab.Write("data.csv", "t,y,trend\n" + string.Concat(rows));

        lab.Run("""
            data: {file: data.csv, time: t, target: y, known: [trend]}
            models: {m: {fitter: linear, terms: [trend(0), trend(-1), "trend()"]}}
            """);

        AssertClose([0, 1, 0, 1], Estimates(""));
    }

    [Theory]
    [InlineData("date,kind\n2023-03-05,tv\n2023-03-06,none")]
    [InlineData("date,y,kind\n2023-03-04,,none\n2023-03-05,,tv\n2023-03-06,,none")]
    public void A_saved_model_takes_future_inputs_alone(string scenario)
    {
        lab.Run(Data + Sales);

        AssertClose([Level(Days, "tv"), Level(Days + 1, "none")], Forecast(scenario, horizon: 2));
    }

    [Theory]
    [InlineData("x\n4\n6")]
    [InlineData("x\n1\n2")]
    [InlineData("t,x\n21,4\n22,6")]
    public void Inputs_with_no_times_follow_the_end_of_the_data(string scenario)
    {
        double[] x = Lab.Arx(20).X;
        lab.Data([.. x.Select(value => 3 * value)], x);
        lab.Run("data: {file: data.csv, target: y, known: [x]}\nmodels: {m: {fitter: linear, terms: [x]}}");

        AssertClose(scenario.Split('\n')[1..].Select(row => 3.0 * (row[^1] - '0')), Forecast(scenario, horizon: 2));
    }

    [Fact]
    public void A_saved_model_keeps_its_trend_on_newer_rows()
    {
        lab.Run(Data + Sales);

        AssertClose([Level(Days + 8, "none")], Forecast("date,y,kind\n2023-03-12,1,none\n2023-03-13,,none", 1));
    }

    [Fact]
    public void A_scenario_must_cover_the_forecast()
    {
        lab.Run(Data + Sales);

        Assert.Contains(
            "needs kind at time 2023-03-06",
            Assert.Throws<ModelException>(() => Forecast("date,kind\n2023-03-05,tv", 2)).Message);
        Assert.Contains(
            "the forecast starts at 2023-03-05",
            Assert.Throws<InputException>(() => Forecast("date,kind\n2023-01-05,tv", 1)).Message);
    }

    [Fact]
    public void A_category_that_the_fit_did_not_see_is_counted_in_a_backtest_and_named_in_a_forecast()
    {
        WriteSales(day => day == Days - 1 ? "radio" : KindOn(day));

        lab.Run(Data + Sales + "backtest: {last: 3}");

        Assert.Equal(2, lab.Table("backtest").Length);
        Assert.Equal(1, lab.Numbers("diagnostics", "verdict=unseen category", "value").Single());
        Assert.Contains(
            "kind is 'post' at time 2023-03-05, a category that the fit did not see",
            Assert.Throws<ModelException>(() => Forecast("date,kind\n2023-03-05,post", 1)).Message);
    }

    [Fact]
    public void The_library_takes_text_and_numbers_as_categories()
    {
        int[] days = [.. Enumerable.Range(0, Days + 1)];
        var data = new SeriesData
        {
            Targets = { ["y"] = [.. days[..^1].Select(day => Level(day, KindOn(day)))] },
            Known = { ["weekday"] = [.. days.Select(day => day % 7.0)] },
            Categories = { ["kind"] = [.. days.Select(KindOn)] },
        };
        CancellationToken cancellation = TestContext.Current.CancellationToken;

        TrainedModel model = Lab.Host.Fit(
            "{fitter: linear, terms: [trend(), factor(weekday), factor(kind)]}", data, cancellation: cancellation);

        Assert.Equal(Level(Days, KindOn(Days)), model.Forecast(1, cancellation)[0].Summary.Mean, 1e-6);
    }

    [Theory]
    [InlineData("kind", "column 'kind' holds text, not numbers. Write factor(kind)")]
    [InlineData("kind == 'tw'", "unknown category 'tw'")]
    [InlineData("y(-1) == 'tv'", "column 'y' holds numbers")]
    [InlineData("factor(knid)", "unknown column 'knid'")]
    [InlineData("factor(kind) > 1", "cannot be compared")]
    [InlineData("factor(kind) * season()", "only one season, fourier or factor")]
    [InlineData("season(365.25)", "For others, use fourier")]
    [InlineData("fourier(12, 7)", "up to half of it")]
    [InlineData("season(365)", "needs at least 367 rows")]
    public void A_faulty_term_is_refused(string term, string cause) =>
        Assert.Contains(cause, lab.Refusal(Data + $"models: {{m: {{fitter: linear, terms: [\"{term}\"]}}}}"));

    [Fact]
    public void Counted_rows_have_no_season_of_their_own()
    {
        lab.Data(Lab.Arx(Days).Y);

        Assert.Contains(
            "as in season(12)",
            lab.Refusal("data: {file: data.csv, target: y}\nmodels: {m: {fitter: linear, terms: [season()]}}"));
    }

    private static string KindOn(int day) => Kinds[day * day % 11 % 3];

    // Saturdays are 3 higher.
    private static double Level(int day, string kind) =>
        10 + (0.5 * (day + 1)) + (day % 7 == 3 ? 3 : 0) + Lifts.ElementAtOrDefault(Array.IndexOf(Kinds, kind));

    private static void AssertClose(IEnumerable<double> expected, double[] actual) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) < 1e-6);

    private void WriteSales(Func<int, string> kindOn)
    {
        string Row(int day) => string.Create(
            CultureInfo.InvariantCulture,
            $"{First.AddDays(day):O},{(day < Days ? Level(day, kindOn(day)) : null)},{kindOn(day)}\n");
        lab.Write("data.csv", "date,y,kind\n" + string.Concat(Enumerable.Range(0, Days + 3).Select(Row)));
    }

    private double[] Forecast(string newer, int horizon)
    {
        CancellationToken cancellation = TestContext.Current.CancellationToken;
        TrainedModel model = Lab.Host.LoadModel(Path.Combine(lab.Out, "models", "m.json"))
            .On(lab.Write("newer.csv", newer), cancellation);
        return [.. model.Forecast(horizon, cancellation).Select(step => step.Summary.Mean)];
    }

    private double[] Means(string where) => lab.Numbers("forecasts", where, "mean");

    private double[] Estimates(string where) => lab.Numbers("coefficients", where, "estimate");

    private double Estimate(string term) =>
        lab.Table("coefficients").Single(row => row["term"] == term).Number("estimate");
}
