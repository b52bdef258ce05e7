#nullable enable

using ModelHost.Auto;
using ModelHost.Data;

namespace ModelHost.Tests.Data;

/// <summary>A saved model, and <c>auto</c>, on files that are more than a plain table.</summary>
public sealed class NewerDataTests : IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public void A_model_finds_its_row_in_a_newer_table_of_years()
    {
        static string Table(int years) => string.Join(
            '\n',
            "land," + string.Join(',', Enumerable.Range(1990, years)),
            "A," + string.Join(',', Enumerable.Range(0, years).Select(i => i * i % 11)));

        Assert.Equal(("2012", 21 * 21 % 11), Forecast(Table(20), Table(22)));
    }

    [Fact]
    public void A_model_keeps_its_keys()
    {
        string older = Rows("store,item,year,y", 20, i => $"A,x,{1990 + i},{i * i % 11}");

        Assert.Equal(
            ("2011", 6), Forecast(older, "store,item,year,y\nA,z,2010,1\nA,x,2010,6", "series: [store, item]"));
    }

    [Fact]
    public void Newer_weeks_stay_epidemiological_with_no_week_53_to_show_it()
    {
        string older = Rows("year,week,y", 53, i => $"2014,{i + 1},{i * i % 11}");

        Assert.Equal(("2015-01-18", 6), Forecast(older, "year,week,y\n2015,1,4\n2015,2,6"));
    }

    [Fact]
    public void A_few_newer_rows_keep_the_days_of_the_month()
    {
        string older = Rows("date,y", 24, i => $"2020-{1 + (i / 2):D2}-{(i % 2 == 0 ? "01" : "15")},{i * i % 11}");

        Assert.Equal(("2021-02-01", 6), Forecast(older, "date,y\n2021-01-01,4\n2021-01-15,6"));
    }

    [Theory]
    [InlineData("2023-03-03,4\n2023-03-06,6", "2023-03-07")]
    [InlineData("2023-03-03,4\n2023-03-04,\n2023-03-05,\n2023-03-06,6", "2023-03-07")]
    [InlineData("2023-03-03,4\n2023-03-05,1\n2023-03-06,6", "2023-03-07")]
    [InlineData("2023-03-02,4\n2023-03-03,6", "2023-03-06")]
    public void Newer_rows_go_on_from_weekdays_with_a_stray_Sunday(string newer, string next)
    {
        DateOnly[] days =
        [
            .. Enumerable.Range(0, 60).Select(new DateOnly(2023, 1, 2).AddDays)
                .Where((_, i) => i % 7 < 5 || i == 20),
        ];
        string older = Rows("date,y", days.Length, i => $"{days[i]:O},{i * i % 11}");

        Assert.Equal((next, 6), Forecast(older, $"date,y\n{newer}"));
    }

    [Fact]
    public void Newer_summer_times_go_on_the_standard_time_of_the_model()
    {
        string older = Rows("time,y", 20, i => $"2023-03-26 {(i < 2 ? i : i + 1):D2}:00,{i * i % 11}");

        Assert.Equal(("2023-03-26T22:00:00", 6), Forecast(older, "time,y\n2023-03-26 21:00,4\n2023-03-26 22:00,6"));
    }

    [Fact]
    public void A_model_of_counted_rows_takes_newer_rows_whatever_their_labels() => Assert.Equal(
        ("22", 20 * 20 % 11),
        Forecast(Rows("y", 20, i => $"{i * i % 11}"), Rows("run,y", 21, i => $"{(char)('a' + i)}x,{i * i % 11}")));

    [Theory]
    [InlineData("week-53.csv", 1)]
    [InlineData("two-keys.csv", 4)]
    [InlineData("column-per-year.csv", 24)]
    public void Auto_finds_the_series_that_a_file_holds(string name, int count) =>
        Assert.Equal(count, Find(SampleFileTests.PathOf(name)).Count);

    [Fact]
    public void Auto_does_not_split_a_file_to_get_round_a_fault()
    {
        // No calendar has a week 53 in every year.
        string weeks = Rows("year,week,y", 4 * 53, i => $"{2011 + (i / 53)},{1 + (i % 53)},{i * i % 11}");

        Assert.Contains(
            "not a valid week", Assert.Throws<InputException>(() => Find(lab.Write("w.csv", weeks))).Message);
        Assert.Throws<InputException>(() => Find(SampleFileTests.PathOf("row-per-series.csv")));
    }

    [Fact]
    public void Auto_does_not_model_the_month_beside_a_date()
    {
        string text =
            Rows("date,month,y", 24, i => $"{2020 + (i / 12)}-{1 + (i % 12)},{1 + (i * 5 % 12)},{i * i % 11}");

        Assert.Equal(["y"], Find(lab.Write("m.csv", text))[0].Data.Names);
    }

    private static IReadOnlyList<TimeSeries> Find(string path) =>
        new DataFinder(new AutoRequest(path), CancellationToken.None).Find().Series;

    private static string Rows(string header, int count, Func<int, string> row) =>
        string.Join('\n', Enumerable.Range(0, count).Select(row).Prepend(header));

    // The time and mean of the next step, by a model that repeats the last value.
    private (string Time, double Mean) Forecast(string older, string newer, string key = "spacing: time")
    {
        lab.Write("older.csv", older);
        lab.Run($"data: {{file: older.csv, {key}}}\nmodels: {{m: {{fitter: persistence, forecaster: skeleton}}}}");
        string saved = Directory.GetFiles(lab.PathOf("out/models"), "*.json", SearchOption.AllDirectories).Single();

        Forecast next = Lab.Host.LoadModel(saved).On(lab.Write("newer.csv", newer)).Forecast(1).Single();
        return (next.Time, next.Summary.Mean);
    }
}
