using ModelHost.Data;
using static ModelHost.Tests.Data.Samples;

namespace ModelHost.Tests.Data;

public class SeriesTests
{
    private const double Hole = double.NaN;
    private const string WithHoles = "year,y|1989,NA|1990,1|1991,.|1992,3|1995,9|1996,10|1997,***";

    [Theory]
    [InlineData("")]
    [InlineData("NA")]
    [InlineData("nan")]
    [InlineData("...")]
    [InlineData("#N/A")]
    [InlineData("#DIV/0!")]
    [InlineData("-99.99")]
    [InlineData("-999.0")]
    [InlineData("9999")]
    public void A_marker_is_a_hole(string marker)
    {
        DataFile file = Read($"y,year|5,1990|{marker},1991|-7,1992|2,1993");

        Assert.Equal([5, Hole, -7, 2], file.Single().Data[0].ToArray());
        Assert.Contains(file.Warnings, warning => warning.Contains("1 row, first at 1991"));
    }

    // 2000-01 alone could be a split year, and it starts every hundredth part of these files.
    [Theory]
    [InlineData(100, 24)]
    [InlineData(200, 12)]
    public void A_panel_whose_series_all_start_in_January_2000_has_months(int count, int months)
    {
        var rows = from id in Enumerable.Range(1, count)
                   from month in Enumerable.Range(0, months)
                   select $"s{id},{2000 + month / 12}-{1 + month % 12:00},{id + month}.5";
        DataFile file = Read("id,month,y|" + string.Join('|', rows), new DataOptions { Series = ["id"] });

        Assert.Equal(count, file.Select(["y"], []).Count(series => series.Time.Period == 12));
    }

    [Fact]
    public void A_sentinel_is_said_aloud_and_can_be_overruled()
    {
        const string text = "t,y|1,5|2,-999|3,gone|4,-5|5,0";
        DataFile guessed = Read(text.Replace("gone", "7"));
        DataFile told = Read(text, new DataOptions { Missing = ["gone", "-5"] });

        Assert.Equal([5, Hole, 7, -5, 0], guessed.Single().Data[0].ToArray());
        Assert.Contains(guessed.Warnings, warning => warning.StartsWith("-999 in", StringComparison.Ordinal));
        Assert.Equal([5, -999, Hole, Hole, 0], told.Single().Data[0].ToArray());
    }

    [Theory]
    [InlineData("-950|-999|800|20")]
    [InlineData("400|999|800|20")]
    [InlineData("1|-1|-1|-1|-1|-1|-1|1")]
    public void Nines_among_their_like_are_real(string values) =>
        Assert.DoesNotContain(Hole, Read($"y|{values}").Single().Data[0].ToArray());

    [Fact]
    public void Ends_are_trimmed_and_gaps_are_holes()
    {
        DataFile file = Read(WithHoles);
        TimeSeries series = file.Single();

        Assert.Equal(1990, series.Data.Start);
        Assert.Equal([1, Hole, 3, Hole, Hole, 9, 10], series.Data[0].ToArray());
        Assert.Equal(new Place("sample", 6), series.PlaceOf(5));
        Assert.Contains(file.Warnings, warning => warning.Contains("skips 2 times, first at 1993"));
    }

    [Fact]
    public void Holes_are_interpolated_on_request()
    {
        TimeSeries series = Read(WithHoles, new DataOptions { Interpolate = true }).Single();

        Assert.Equal([1, 2, 3, 5, 7, 9, 10], series.Data[0].ToArray().Select(value => Math.Round(value, 12)));
        Assert.Equal([1, 3, 4], series.Interpolated.Order());
    }

    [Fact]
    public void Known_inputs_go_on_after_the_targets()
    {
        var options = new DataOptions { From = "1979-11", To = "1979" };
        DataFile file = Read("month,Y,x|1979-10,oops,1|1979-11,2,2|1979-12,3,3|1980-01,4,4|1980-02,5,", options);
        TimeSeries series = file.Select(["y"], ["x"]).Single();

        Assert.Equal(["y", "x"], series.Data.Names);
        Assert.Equal(2, series.Observed);
        Assert.Equal([2, 3, Hole], series.Data[0].ToArray());
        Assert.Equal([2, 3, 4], series.Data[1].ToArray());
        Assert.Equal(2, file.Single().Data.Length);
    }

    [Fact]
    public void A_stray_word_matters_only_where_it_is_used()
    {
        DataFile file = Read("t,y,x|1,5,1|2,6,oops|3,4,2");

        Assert.Equal([5, 6, 4], file.Single().Data[0].ToArray());
        Assert.Throws<InputException>(() => file.Select(["y"], ["x"]));
    }

    [Fact]
    public void A_column_splits_the_file_into_series()
    {
        DataFile file = Read(
            "site,date,y|NA,1990-01,1|b,1990-02,2|c,1990-01,|NA,1990-02,3|b,1990-01,4", new() { Series = ["Site"] });

        Assert.Equal("time,series,y|1990-01,NA,1|1990-02,NA,3|1990-01,b,4|1990-02,b,2", file.Clean());
        Assert.Contains(file.Warnings, warning => warning.EndsWith("left out: 'c'.", StringComparison.Ordinal));
    }

    [Fact]
    public void Ten_thousand_series_are_read()
    {
        IEnumerable<string> rows = Enumerable.Range(0, 30_000).Select(i => $"{i % 10_000},{11 + (i / 10_000)},{i}");
        IReadOnlyList<TimeSeries> all =
            Read("id,t,y|" + string.Join('|', rows), new DataOptions { Series = ["id"] }).Select(["y"], []);

        Assert.Equal(10_000, all.Count);
        Assert.Equal("11|12|13", all[0].Labels());
        Assert.Equal("9999", all[^1].Name);
        Assert.Equal([9_999, 19_999, 29_999], all[^1].Data[0].ToArray());
    }

    [Fact]
    public void A_faulty_option_is_named()
    {
        static string Blamed(DataOptions options) =>
            Assert.Throws<DataOptionException>(() => Clean("year,y|1990,1|1991,2", options)).Property;

        Assert.Equal("Time", Blamed(new() { Time = ["yaer"] }));
        Assert.Equal("Series", Blamed(new() { Series = ["site"] }));
        Assert.Equal("From", Blamed(new() { From = "spring" }));
        Assert.Equal("From", Blamed(new() { From = "2000" }));
        Assert.Equal("To", Blamed(new() { To = "1980" }));
        Assert.Equal("Encoding", Blamed(new() { Encoding = "klingon" }));
        Assert.Equal("Delimiter", Blamed(new() { Delimiter = "semicolom" }));
        Assert.Equal("Decimal", Blamed(new() { Decimal = "slash" }));
        Assert.Equal("DateFormat", Blamed(new() { DateFormat = "american" }));
        Assert.Equal("Layout", Blamed(new() { Layout = TableLayout.Years }));
    }
}
