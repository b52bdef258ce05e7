using System.Text.Json;
using ModelHost.Data;
using static ModelHost.Tests.Data.Samples;

namespace ModelHost.Tests.Data;

public class TimeTests
{
    private const string Months = "1990-11|1990-12|1991-01";
    private const string Quarters = "1990-Q3|1990-Q4|1991-Q1";
    private const string Days = "2024-01-30|2024-01-31|2024-02-01";
    private const string Hours = "2024-01-31T22:00:00|2024-01-31T23:00:00|2024-02-01T00:00:00";

    [Theory]
    [InlineData("date", "1990M11|1990M12|1991M1", Months)]
    [InlineData("date", "11/1990|12/1990|1/1991", Months)]
    [InlineData("date", "199011|199012|199101", Months)]
    [InlineData("date", "1990:11|1990:12|1991:01", Months)]
    [InlineData("date", "1990.11|1990.12|1991.01", Months)]
    [InlineData("time", "1990.833|1990.917|1991", Months)]
    [InlineData("time", "1990,875|1990,958|1991,042", Months)]
    [InlineData("date", "Nov-90|Dec-90|Jan-91", Months)]
    [InlineData("date", "novembre 1990|déc. 1990|janv. 1991", Months)]
    [InlineData("date", "1990-11-30|1990-12-31|1991-01-31", Months)]
    [InlineData("date", "33178|33208|33239", Months)]
    [InlineData("YR;MON", "1990;11|1990;12|1991;1", Months)]
    [InlineData("Monat;Jahr", "November;1990|Dezember;1990|Jänner;1991", Months)]
    [InlineData("Year;Period", "1990;M11|1990;M12|1991;M01", Months)]
    [InlineData("year;m", "1990;1|1990;2|1990;3", "1990-01|1990-02|1990-03")]
    [InlineData("year;month", "1990;11|1991;1|1990;12", Months)]
    [InlineData("date", "1990Q3|1990Q4|1991Q1", Quarters)]
    [InlineData("date", "Q3 1990|Q4 1990|Q1 1991", Quarters)]
    [InlineData("date", "1990-T3|1990-T4|1991-T1", Quarters)]
    [InlineData("obs", "1990:3|1990:4|1991:1", Quarters)]
    [InlineData("time", "1990.5|1990.75|1991", Quarters)]
    [InlineData("date", "1990-07-01|1990-10-01|1991-01-01", Quarters)]
    [InlineData("year;quarter", "1990;3|1990;4|1991;1", Quarters)]
    [InlineData("date", "30/01/2024|31/01/2024|01/02/2024", Days)]
    [InlineData("date", "1/30/24|1/31/24|2/1/24", Days)]
    [InlineData("date", "30.1.2024|31.1.2024|1.2.2024", Days)]
    [InlineData("date", "20240130|20240131|20240201", Days)]
    [InlineData("date", "Tue, Jan 30th, 2024|Wed, Jan 31st, 2024|Thu, Feb 1st, 2024", Days)]
    [InlineData("fecha", "30 de enero de 2024|31 de enero de 2024|1 de febrero de 2024", Days)]
    [InlineData("date", "30-JAN-24|31-JAN-24|01-FEB-24", Days)]
    [InlineData("date", "2024-01-30 00:00:00+01:00|2024-01-31 00:00:00+02:00|2024-02-01 00:00:00+02:00", Days)]
    [InlineData("day;month;year", "30;1;2024|31;1;2024|1;2;2024", Days)]
    [InlineData("year;doy", "2024;30|2024;31|2024;32", Days)]
    [InlineData("time", "2024-01-31T22:00Z|2024-01-31T23:00Z|2024-02-01T00:00Z", Hours)]
    [InlineData("time", "1/31/2024 10:00 PM|1/31/2024 11:00 PM|2/1/2024 12:00 AM", Hours)]
    [InlineData("time", "2024-01-31 23:00+0100|2024-02-01 01:00+0200|2024-02-01 02:00+0200", Hours)]
    [InlineData("time", "2024-01-31 22:00:00|2024-01-31 23:00:00|2024-02-01", Hours)]
    [InlineData("timestamp", "1706738400|1706742000|1706745600", Hours)]
    [InlineData("date;time", "2024-01-31;22:00|2024-01-31;23:00|2024-02-01;0:00", Hours)]
    [InlineData("YYYYMMDD;HH", "20240131;22|20240131;23|20240131;24", Hours)]
    [InlineData("date", "1990-12-31|1991-12-31|1992-12-31", "1990|1991|1992")]
    [InlineData("week", "2020-W52|2020-W53|2021-W01", "2020-12-21|2020-12-28|2021-01-04")]
    [InlineData("date", "2024-01-01|2024-01-29|2024-02-26|2024-03-25", "2024-01-01|2024-01-29|2024-02-26|2024-03-25")]
    [InlineData("time", "-0.1|0|0.1|0.2|0.3", "-0.1|0|0.1|0.2|0.3")]
    [InlineData("t", "3|1|2", "1|2|3")]
    [InlineData("Month;Day", "5;30|5;31|6;1", "05-30|05-31|06-01")]
    public void Times_are_read_in_their_common_spellings(string header, string times, string expected) =>
        Assert.Equal(expected, Dated(header, times).Single().Labels());

    [Fact]
    public void Unnamed_years_months_and_decimal_years_are_the_time() => Assert.Equal(
        "time,column4|1990-10,5|1990-11,3|1990-12,8|1991-01,2",
        Clean("1990 10 1990.792 5|1990 11 1990.875 3|1990 12 1990.958 8|1991 1 1991.042 2"));

    [Theory]
    [InlineData("month,y|Mar,1|Apr,5", "is not a full date")]
    public void Times_that_go_unused_are_said_aloud(string text, string fragment) =>
        Assert.Contains(fragment, Read(text).Warnings.Single());

    [Fact]
    public void Listed_columns_are_parts_from_the_coarsest() =>
        Assert.Equal(Months, Dated("b;a", "11;1990|12;1990|1;1991", new() { Time = ["a", "B"] }).Single().Labels());

    [Fact]
    public void Day_and_month_that_cannot_be_told_apart_are_asked_for()
    {
        const string text = "date,y|01/01/2024,1|01/02/2024,2|01/03/2024,3";

        Assert.Contains("`date-format: dmy` or `date-format: mdy`", Error(text).Message);
        Assert.Equal("2024-01|2024-02|2024-03", Read(text, new() { DateFormat = "%d/%m/%Y" }).Single().Labels());
        Assert.EndsWith("2024-01-03", Read(text, new() { DateFormat = "MM/dd/yyyy" }).Single().Labels());
    }

    [Fact]
    public void Years_of_first_days_are_months_and_say_so()
    {
        IEnumerable<string> dates = Enumerable.Range(0, 144).Select(i => $"{(i % 12) + 1}/1/{49 + (i / 12)}");
        DataFile file = Dated("date", string.Join('|', dates));

        Assert.Equal(1949 * 12, file.Single().Data.Start);
        Assert.Equal(144, file.Single().Observed);
        Assert.Contains(file.Warnings, warning => warning.Contains("1949 to 1960"));
        Assert.Contains(file.Warnings, warning => warning.Contains("only that order"));
    }

    [Fact]
    public void Weekdays_are_regular_and_go_on_past_the_data()
    {
        TimeSeries series = Dated("date", "2024-01-04|2024-01-05|2024-01-08|2024-01-09").Single();

        Assert.Equal(4, series.Observed);
        Assert.Equal(3, series.Data.Start % series.Time.Period);
        Assert.Equal("2024-01-15", series.Time.Label(series.Data.Start + 7));
        Assert.True(series.Time.TryLocate("2024-01-06", out long monday));
        Assert.Equal(series.Data.Start + 2, monday);
    }

    [Theory]
    [InlineData(Months, 12, 10, "1991", "1991-01")]
    [InlineData(Months, 12, 10, "1990-11-15", "1990-12")]
    [InlineData("1990-11-30|1990-12-31|1991-01-31", 12, 10, "1990-12-31", "1990-12")]
    [InlineData(Quarters, 4, 2, "1995-02", "1995-Q2")]
    [InlineData(Days, 7, 1, "2024-Q2", "2024-04-01")]
    [InlineData(Hours, 24, 22, "2024-02-03 10:30", "2024-02-03T11:00:00")]
    public void An_axis_knows_its_season_and_survives_saving(
        string times, int period, int season, string text, string located)
    {
        TimeSeries series = Dated("date", times).Single();
        SeriesCalendar axis = JsonSerializer.Deserialize<SeriesCalendar>(JsonSerializer.Serialize(series.Time));

        Assert.Equal(series.Time, axis);
        Assert.Equal(period, axis.Period);
        Assert.Equal(season, series.Data.Start % period);
        Assert.True(axis.TryLocate(text, out long time));
        Assert.Equal(located, axis.Label(time));
        Assert.False(axis.TryLocate("01/02/2024", out _));
    }

    [Fact]
    public void A_drifting_clock_is_put_on_its_grid()
    {
        string[] clock = ["00:02", "10:00", "20:00", "30:00", "39:58", "50:00"];
        DataFile file = Dated("time", string.Join('|', clock.Select(minutes => $"2024-01-01 08:{minutes}")));

        Assert.Equal(string.Join('|', "012345".Select(ten => $"2024-01-01T08:{ten}0:00")), file.Single().Labels());
        Assert.Contains(file.Warnings, warning => warning.Contains("2 rows"));
    }

    [Theory]
    [InlineData("date,y|2024-01-01,1|2024-01-02,2|2024-01-02,3", 4, "repeated from line 3")]
    [InlineData("year,site,y|1990,a,1|1991,a,2|1990,b,3|1991,b,4", 4, "`series: site`")]
    [InlineData("date,y|2023-02-27,1|2023-02-28,2|2023-02-29,3", 4, "'2023-02-29'")]
    [InlineData("date,y|2023-02-30,1|2023-03-01,2|2023-03-02,3", 2, "'2023-02-30'")]
    [InlineData("date,y|2023-02-27,1|,2|2023-03-01,3", 3, "an empty cell")]
    [InlineData("date,y|2024-01-01,1|2024-01-02,2|2204-01-03,3", 4, "jumps from '2024-01-02' to '2204-01-03'")]
    [InlineData("t,y|10,1|20,1|30,1|40,1|50,1|54,1|60,1|70,1|80,1|90,1|100,1|110,1|120,1", 7, "`spacing: rows`")]
    public void A_faulty_time_is_reported_with_its_line(string text, int line, string fragment)
    {
        InputError error = Error(text);
        Assert.Contains(fragment, error.Message);
        Assert.Equal(line, error.Place.Line);
    }

    [Fact]
    public void Rows_can_be_taken_as_consecutive() => Assert.Equal(
        "time,y|1,3|2,2|3,1",
        Clean("date,y|2024-09-01,1|2024-01-02,2|2024-01-01,3", new DataOptions { Spacing = RowSpacing.Rows }));
}
