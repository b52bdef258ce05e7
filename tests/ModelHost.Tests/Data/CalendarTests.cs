#nullable enable

using System.Text;
using ModelHost.Data;
using static ModelHost.Tests.Data.Samples;

namespace ModelHost.Tests.Data;

/// <summary>Times that are evenly spaced only on their own calendar.</summary>
public class CalendarTests
{
    // The CDC's calendar has a week 53 in 2014, from 28 December. ISO 8601 has one in 2015, from 28 December.
    [Theory]
    [InlineData("year;week", "2014;52|2014;53|2015;1", "2014-12-21|2014-12-28|2015-01-04")]
    [InlineData("year;week", "2015;52|2015;53|2016;1", "2015-12-21|2015-12-28|2016-01-04")]
    [InlineData("epiweek", "201551|201552|201601", "2015-12-20|2015-12-27|2016-01-03")]
    [InlineData("week", "2014-W52|2014-W53|2015-W01", "2014-12-21|2014-12-28|2015-01-04")]
    [InlineData("week", "2020-01-06/2020-01-12|2020-01-13/2020-01-19", "2020-01-06|2020-01-13")]
    public void Weeks_start_on_the_day_that_their_calendar_gives(string header, string times, string labels) =>
        Assert.Equal(labels, Dated(header, times).Single().Labels());

    [Theory]
    [InlineData(new[] { 1, 15 })]
    [InlineData(new[] { 15, 31 })]
    [InlineData(new[] { 1, 11, 21 })]
    public void Days_of_each_month_leave_no_holes(int[] days)
    {
        string dates = string.Join('|', Enumerable.Range(1, 12).SelectMany(month =>
            days.Select(day => $"{new DateOnly(2021, month, Math.Min(day, DateTime.DaysInMonth(2021, month))):O}")));

        TimeSeries series = Dated("date", dates).Single();

        Assert.Equal(dates, series.Labels());
        Assert.Equal(12 * days.Length, series.Time.Period);
    }

    [Fact]
    public void Dekads_are_thirds_of_a_month()
    {
        string times = string.Join('|', Enumerable.Range(0, 9).Select(i => $"2021;{1 + (i / 3)};{1 + (i % 3)}"));

        Assert.EndsWith("02-21|2021-03-01|2021-03-11|2021-03-21", Dated("year;month;dekad", times).Single().Labels());
    }

    [Theory]
    [InlineData(new[] { DayOfWeek.Sunday })]
    [InlineData(new[] { DayOfWeek.Friday, DayOfWeek.Saturday })]
    public void A_day_that_never_occurs_is_no_hole(DayOfWeek[] closed)
    {
        string dates = string.Join('|', Enumerable.Range(0, 40).Select(new DateOnly(2023, 1, 2).AddDays)
            .Where(date => !closed.Contains(date.DayOfWeek)).Select(date => $"{date:O}"));

        TimeSeries series = Dated("date", dates).Single();

        Assert.Equal(dates, series.Labels());
        Assert.Equal(7 - closed.Length, series.Time.Period);
    }

    [Theory]
    [InlineData("2023-03-26", new[] { 0, 1, 3, 4, 5 })]
    [InlineData("2023-10-29", new[] { 1, 2, 2, 3, 4 })]
    [InlineData("2023-11-05", new[] { 1, 1, 2, 3, 4 })]
    public void A_change_of_the_clocks_leaves_even_hours(string day, int[] hours)
    {
        DataFile file = Dated("time", string.Join('|', hours.Select(hour => $"{day} {hour:D2}:00")));

        TimeSeries series = file.Single();

        Assert.Equal([10, 11, 14, 19, 26], series.Data[0].ToArray());
        Assert.StartsWith($"{day}T00:00", series.Labels());
        Assert.Contains("standard time", file.Warnings.Single());
    }

    [Fact]
    public void A_change_on_an_unusual_night_gets_advice_that_works()
    {
        const string text = "time,y|2024-10-31 21:00,4|2024-10-31 22:00,1|2024-10-31 23:00,5|2024-10-31 23:00,2|"
            + "2024-11-01 00:00,8";

        Assert.Equal([4, 1, 5, 2, 8], Read(text, Advice.In(Error(text).Message)).Single().Data[0].ToArray());
    }

    [Theory]
    [InlineData("2024-02-29 23:59:59", "29.02.2024 23:59:59")]
    [InlineData("2024-02-28T24:00:00", "29.02.2024 00:00")]
    [InlineData("0001-01-01", "1 Jan 0001")]
    [InlineData("2023-02-29", "29.02.2023")]
    [InlineData("2023-01-0x", "0x.01.2023")]
    [InlineData("2023-01-01 10:60:00", "01.01.2023 10:60:00")]
    public void An_iso_date_reads_as_any_other_spelling(string iso, string other)
    {
        static double Instant(string text) => DateText.Parse(Encoding.UTF8.GetBytes(text), DateFormat.DayFirst).Instant;

        Assert.Equal(Instant(other), Instant(iso));
    }

    [Fact]
    public void An_interval_is_labelled_by_its_start() => Assert.Equal(
        "2022-01-13T00:00:00|2022-01-13T01:00:00",
        Dated("MTU", "13.01.2022 00:00 - 13.01.2022 01:00|13.01.2022 01:00 - 13.01.2022 02:00").Single().Labels());

    [Theory]
    [InlineData("13.01.2022 {0}:10 - 13.01.2022 {0}:40 (CET/CEST)")]
    [InlineData("13/01/2022 {0}:10:00 (CET) - 13/01/2022 {0}:40:00 (CET)")]
    [InlineData("2022-01-13 {0}:10 - {0}:40")]
    [InlineData("2022-01-13 {0}:10 EST")]
    [InlineData("20220113:{0}10")]
    [InlineData("20220113T{0}1000")]
    [InlineData("20220113{0}:10")]
    public void A_time_of_day_may_be_run_together_or_name_its_zone(string form) => Assert.Equal(
        "2022-01-13T08:10:00|2022-01-13T09:10:00",
        Dated("time", $"{form.Replace("{0}", "08")}|{form.Replace("{0}", "09")}").Single().Labels());

    [Fact]
    public void Hours_that_run_past_midnight_tell_the_day_from_the_month() => Assert.EndsWith(
        "2021-01-05T01:00:00",
        Dated("time", "04.01.2021 22:00|04.01.2021 23:00|05.01.2021 00:00|05.01.2021 01:00").Single().Labels());

    [Fact]
    public void A_year_of_months_in_digits_is_the_time_in_any_column()
    {
        string rows = string.Join('|', Enumerable.Range(1, 12).Select(month => $"{month * month % 7},2020{month:D2}"));

        Assert.EndsWith("2020-11|2020-12", Read($"y,per|{rows}").Single().Labels());
    }
}
