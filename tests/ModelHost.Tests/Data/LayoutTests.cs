#nullable enable

using ModelHost.Data;
using static ModelHost.Tests.Data.Samples;

namespace ModelHost.Tests.Data;

public class LayoutTests
{
    private const string Panel = "time,series,value|1990,A,1|1991,A,2|1992,A,4|1991,B,5|1992,B,3";
    private const string Months = "time,y|2020-11,1|2020-12,5|2021-01,2|2021-02,8";

    [Theory]
    [InlineData("land,1990,1991,1992|A,1,2,4|B,,5,3")]
    [InlineData("Source,WDI,||Name,Code,Unit,1989,1990,1991,1992,1993,|A,AA,t,,1,2,4,,|B,BB,t,,,5,3,,|C,CC,t,,,,,,")]
    [InlineData("land,1990 [YR1990],1991 [YR1991],1992 [YR1992]|A,1,2,4|B,..,5,3|,,,|Last Updated: 06/28/2024,,,")]
    [InlineData("freq,geo\\TIME_PERIOD\t1992 \t1991 \t1990 |A,A\t4 p\t2 bdep\t1 |A,B\t3 \t5 e\t: @C")]
    [InlineData("Area,Y1990,Y1990F,Y1991,Y1991F,Y1992,Y1992F|A,1,E,2,A,4,A|B,,M,5,A,3,A")]
    [InlineData("RegionID,name,1990-12-31,1991-12-31,1992-12-31|102001,A,1,2,4|102002,B,,5,3")]
    [InlineData("item,1990-91,1991-92,1992-93|A,1,2,4|B,no data,5,3")]
    [InlineData("1990,1991,1992,land|1,2,4,A|,5,3,B")]
    [InlineData("@relation r|@attribute name string|@attribute start date|@frequency yearly|@data|"
        + "A:1990-01-01 00-00-00:1,2,4|B:1990-01-01 00-00-00:?,5,3")]
    public void A_row_of_times_is_a_series(string text) => Assert.Equal(Panel, Clean(text));

    [Theory]
    [InlineData(",y|202011,1|202012,5|202101,2|202102,8||Annual|,y|2020,6|2021,10||Copyright 2024")]
    [InlineData("date,y|2020,6|2021,10|2020 Q4,6|2021 Q1,10|2020 NOV,1|2020 DEC,5|2021 JAN,2|2021 FEB,8")]
    [InlineData("year,period,y|2020,M11,1|2020,M12,5|2020,M13,3|2021,M01,2|2021,M02,8")]
    [InlineData("date,y|Transform:,5|2020-11,1|2020-12,5|2021-01,2|2021-02,8")]
    [InlineData("y,date|5,Transform:|1,2020-11|5,2020-12|2,2021-01|8,2021-02")]
    [InlineData("year,month,y|2020,Nov,1|,Dec,5|2021,Jan,2|,Feb,8")]
    [InlineData("y,month,year|1,Nov,2020|5,Dec,|2,Jan,2021|8,Feb,")]
    [InlineData("period,y|2020,|Nov,1|Dec,5|2021,|Jan,2|Feb,8")]
    [InlineData("date,y,,date,z|2020-11,1,,2020-01,3|2020-12,5,,2020-04,4|2021-01,2,,2020-07,9|2021-02,8,,,")]
    [InlineData("SEAS YR y|OND 2020 1|NDJ 2020 5|DJF 2021 2|JFM 2021 8")]
    [InlineData("Perioden;y|2020MM11;1|2020MM12;5|2021MM01;2|2021MM02;8")]
    [InlineData("""{"date":"2020-11","y":1}|{"date":"2020-12","y":5}|{"date":"2021-01","y":2}|"""
        + """{"y":8,"date":"2021-02"}""")]
    [InlineData("""// a reply|{"page":1,"data":{"time":["2020-11","2020-12","2021-01","2021-02"],"y":[1,5,2,8]}}""")]
    public void Each_layout_of_months_reads_as_the_clean_table(string text) => Assert.Equal(Months, Clean(text));

    [Theory]
    [InlineData("date,y|2020-11,1#|2020-12,5*|2021-01,2 p|2021-02,8 Provisional")]
    [InlineData("yyyy mm y|2020 11 1|2020 12 5#|2021 1 2|2021 2 8* Provisional")]
    [InlineData("date;y|2020-11;1,0 (r)|2020-12;5|2021-01;2,0[e]|2021-02;8†")]
    public void Values_with_flags_are_numbers_with_one_warning(string text)
    {
        DataFile file = Read(text);

        Assert.Equal(Months, file.Clean());
        Assert.Contains("flags", file.Warnings.Single());
    }

    [Theory]
    [InlineData(
        "year a b|1990 1.5 2.5|1991 2.5-0.5|1992-9.5-1.5", "time,a,b|1990,1.5,2.5|1991,2.5,-0.5|1992,-9.5,-1.5")]
    [InlineData("year range y|1990 1.5-2.5 4|1991 2.5-3.5 7", "time,y|1990,4|1991,7")]
    [InlineData(",2020,,2021|,Q3,Q4,Q1|GDP,1,5,2", "time,series,value|2020-Q3,GDP,1|2020-Q4,GDP,5|2021-Q1,GDP,2")]
    [InlineData("period,y|2020 III,1|2020 IV,5|2021 I,2", "time,y|2020-Q3,1|2020-Q4,5|2021-Q1,2")]
    [InlineData("year,half,y|2020,1,1|2020,2,5|2021,1,2", "time,y|2020-01,1|2020-07,5|2021-01,2")]
    [InlineData("year,2019,2020,2021|2010,1,2,4|2011,3,9,5", "time,2019,2020,2021|2010,1,2,4|2011,3,9,5")]
    public void Other_layouts_are_read(string text, string expected) => Assert.Equal(expected, Clean(text));

    [Fact]
    public void Days_down_and_months_across_are_one_daily_series()
    {
        static int Cell(int month, int day) =>
            day > DateTime.DaysInMonth(2020, month) ? -999 : new DateOnly(2020, month, day).DayOfYear;
        IEnumerable<string> rows = Enumerable.Range(1, 31).Select(
            day => $"2020 {day} " + string.Join(' ', Enumerable.Range(1, 12).Select(month => Cell(month, day))));

        TimeSeries series = Read(string.Join('|', rows)).Select(["value"], []).Single();

        Assert.Equal(Enumerable.Range(1, 366).Select(day => (double)day), series.Data[0].ToArray());
        Assert.EndsWith("2020-12-31", series.Labels());
    }

    [Fact]
    public void Months_down_and_years_across_are_one_series()
    {
        string[] months = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
        IEnumerable<string> rows = months.Select((month, i) => $"{month},{i},{12 + i},{24 + i}");

        TimeSeries series = Read($"Month,2019,2020,2021|{string.Join('|', rows)}").Select(["value"], []).Single();

        Assert.Equal(Enumerable.Range(0, 36).Select(i => (double)i), series.Data[0].ToArray());
    }

    [Fact]
    public void Numbered_columns_are_the_days_of_each_month()
    {
        string days = string.Join(',', Enumerable.Range(1, 31));

        DataFile file = Read($"year,month,{days}|2021,1,{days}|2021,2,{days}");

        Assert.Equal(31 + 28, file.Select(["value"], []).Single().Observed);
    }

    [Theory]
    [InlineData(",y|202011,1|202012,5|202101,2||Annual|,y|2020,6|2021,10", "time,y|2020,6|2021,10")]
    [InlineData("date,y|2020,6|2021,10|2020 Q3,1|2020 Q4,5|2021 Q1,2", "time,y|2020,6|2021,10")]
    [InlineData("date,y,,date,z|2020-11,1,,2020-01,3|2020-12,5,,2020-02,4", "time,z|2020-01,3|2020-02,4")]
    [InlineData("y,when|4,2001|9,2002|3,2003|8,2004|1,2005", "time,y|2001,4|2002,9|2003,3|2004,8|2005,1")]
    public void A_warning_says_how_to_read_what_was_passed_over(string text, string expected) =>
        Assert.Equal(expected, Clean(text, Advice.In(Read(text).Warnings.Single())));

    [Fact]
    public void A_column_with_only_coarser_values_gets_advice_that_finds_them()
    {
        const string text = "date,gdp,y|2020,6,1|2021,10,2|2020 Q3,,1|2020 Q4,,5|2021 Q1,,2";

        string refusal = Assert.Throws<InputException>(() => Read(text).Select(["gdp"], [])).Message;

        Assert.Equal([6, 10], Read(text, Advice.In(refusal)).Select(["gdp"], []).Single().Data[0].ToArray());
    }
}
