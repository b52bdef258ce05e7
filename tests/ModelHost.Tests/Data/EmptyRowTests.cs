using ModelHost.Data;
using static ModelHost.Tests.Data.Samples;

namespace ModelHost.Tests.Data;

/// <summary>Rows with no values, and stray days, do not decide the calendar.</summary>
public class EmptyRowTests
{
    private static readonly DateOnly[] Days = [.. Enumerable.Range(0, 82).Select(new DateOnly(2023, 1, 2).AddDays)];
    private static readonly DateOnly[] Weekdays = Array.FindAll(Days, IsWeekday);

    [Fact]
    public void Weekends_that_are_always_empty_are_no_holes_though_a_holiday_is()
    {
        string Row(DateOnly day, int i) => $"{day:O},{(IsWeekday(day) && i != 8 ? i * i % 11 : ".")},{i % 4}";

        TimeSeries series = Read("date,y,x|" + string.Join('|', Days.Select(Row))).Select(["y"], ["x"]).Single();

        Assert.Equal(Labels(Weekdays), series.Labels());
        Assert.Equal(5, series.Time.Period);
        Assert.Equal([6], series.Data[0].ToArray().Index().Where(y => double.IsNaN(y.Item)).Select(y => y.Index));
    }

    [Fact]
    public void A_stray_Sunday_is_kept_in_a_week_of_five_days()
    {
        DateOnly[] days = [.. Weekdays.Append(new DateOnly(2023, 2, 5)).Order()];
        DataFile file = Dated("date", Labels(days));

        TimeSeries series = file.Single();

        Assert.Equal(Labels(days), series.Labels());
        Assert.Equal(5, series.Time.Period);
        Assert.Equal("2023-03-27", series.Time.Label(series.Data.Start + days.Length));
        Assert.Contains("first at 2023-02-05", file.Warnings.Single());
        Assert.All(days.Index(), day => Assert.Equal(
            (true, series.Data.Start + day.Index), (series.Time.TryLocate($"{day.Item:O}", out long time), time)));
    }

    [Fact]
    public void A_day_that_comes_week_after_week_is_no_stray()
    {
        DateOnly[] year = [.. Enumerable.Range(0, 364).Select(Days[0].AddDays)];
        DateOnly[] days = Array.FindAll(year, day => day.DayOfWeek != DayOfWeek.Sunday || day.Month == 12);

        Assert.Equal(7, Dated("date", Labels(days)).Single().Time.Period);
    }

    [Theory]
    [InlineData("08:45")]
    [InlineData("08:20")]
    [InlineData("08:50")]
    public void An_event_with_no_values_is_left_out_though_it_has_a_number(string clock) => Assert.Equal(
        "time,n,y|2021-06-20T08:20:00,1,5|2021-06-20T09:20:00,3,2|2021-06-20T10:20:00,4,7|2021-06-20T11:20:00,5,3",
        Clean($"n,time,y,event|1,2021-06-20 08:20,5,|2,2021-06-20 {clock},,Logged|3,2021-06-20 09:20,2,|"
            + "4,2021-06-20 10:20,7,|5,2021-06-20 11:20,3,"));

    [Theory]
    [InlineData("")]
    [InlineData("time-zone: Europe/Berlin")]
    public void A_blank_for_the_hour_that_the_clocks_skip_is_no_hole(string settings)
    {
        const string text = "time,y|2021-03-28 00:00,5|2021-03-28 01:00,2|2021-03-28 02:00,|2021-03-28 03:00,7|"
            + "2021-03-28 04:00,3";

        Assert.Equal([5, 2, 7, 3], Read(text, Advice.Options(settings)).Single().Data[0].ToArray());
    }

    [Fact]
    public void No_zone_is_advised_for_an_hour_that_none_repeats() => Assert.DoesNotContain(
        "time-zone",
        Error("time,y|2021-07-14 01:00,4|2021-07-14 02:00,1|2021-07-14 02:00,5|2021-07-14 03:00,2").Message);

    [Fact]
    public void Evenings_in_utc_are_advised_a_zone_in_which_they_are_midnights()
    {
        const string times = "2021-01-04T18:30Z|2021-01-05T18:30Z|2021-01-06T18:30Z";

        DataOptions advised = Advice.In(Dated("time", times).Warnings.Single());

        Assert.Equal("Asia/Kolkata", advised.TimeZone);
        Assert.Equal("2021-01-05|2021-01-06|2021-01-07", Dated("time", times, advised).Single().Labels());
    }

    private static bool IsWeekday(DateOnly day) => day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday);

    private static string Labels(DateOnly[] days) => string.Join('|', days.Select(day => $"{day:O}"));
}
