#nullable enable

using ModelHost.Data;
using static ModelHost.Tests.Data.Samples;

namespace ModelHost.Tests.Data;

/// <summary>What could be misread is refused, with advice that works.</summary>
public class RefusalTests
{
    [Theory]
    [InlineData("V1,V2,V3,V4|H1,5,3,8|H2,7,1,", "time,series,value|1,H1,5|2,H1,3|3,H1,8|1,H2,7|2,H2,1")]
    [InlineData("H1,5,3,8|H2,7,1", "time,series,value|1,H1,5|2,H1,3|3,H1,8|1,H2,7|2,H2,1")]
    [InlineData("land,2019,2020|A,5,3|B,7,1", "time,series,value|2019,A,5|2020,A,3|2019,B,7|2020,B,1")]
    [InlineData(
        "id,gdp_2018,gdp_2019,gdp_2020|1,5,,|2,,7,1|3,4,,", "time,series,value|2018,1,5|2019,2,7|2020,2,1|2018,3,4")]
    [InlineData("s,y|a,5|a,3|a,8|b,7|b,1|b,2", "time,series,y|1,a,5|2,a,3|3,a,8|1,b,7|2,b,1|3,b,2")]
    [InlineData("s,y|a,5|b,7|a,3|b,1|a,8|b,2", "time,series,y|1,a,5|2,a,3|3,a,8|1,b,7|2,b,1|3,b,2")]
    [InlineData("y,when|4,2005|9,2004|3,2003|8,2002|1,2001", "time,y|2001,1|2002,8|2003,3|2004,9|2005,4")]
    [InlineData("period,y|Jan-Mar 2018,5|Feb-Apr 2018,3", "time,y|1,5|2,3")]
    [InlineData("No,period,y|1,Feb-Apr 2018,5|2,Jan-Mar 2018,3|3,Dec-Feb 2018,4", "time,No,y|1,1,5|2,2,3|3,3,4")]
    [InlineData("y,land|5,Chad|3,Peru|9,Laos", "time,y|1,5|2,3|3,9")]
    [InlineData(
        "store,item,year,y|A,x,1990,1|A,x,1991,2|A,z,1990,3|A,z,1991,4|B,x,1990,5|B,x,1991,6",
        "time,series,y|1990,A/x,1|1991,A/x,2|1990,A/z,3|1991,A/z,4|1990,B/x,5|1991,B/x,6")]
    [InlineData(
        "date,store,y|2020-01-01,1,5|2020-01-01,2,7|2020-01-01,3,4|2020-01-02,1,3|2020-01-02,2,1|2020-01-02,3,9",
        "time,series,y|2020-01-01,1,5|2020-01-02,1,3|2020-01-01,2,7|2020-01-02,2,1|2020-01-01,3,4|2020-01-02,3,9")]
    [InlineData("year,y|1990,5|1991,dry|1992,3|1993,ice|1994,8", "time,y|1990,5|1991,|1992,3|1993,|1994,8")]
    public void Following_the_advice_reads_the_file(string text, string expected) =>
        Assert.Equal(expected, Clean(text, Advice.In(Error(text).Message)));

    [Theory]
    [InlineData("year,y|1990,0|1991,low|1992,0|1993,high|1994,0", "categories")]
    [InlineData("year,y|1990,5|1991,2.5 m|1992,3|1993,8", "Correct it")]
    public void A_value_is_never_advised_into_missing(string text, string fragment)
    {
        string refusal = Error(text).Message;

        Assert.Contains(fragment, refusal);
        Assert.DoesNotContain("`missing", refusal);
    }

    [Theory]
    [InlineData("5|3|8")]
    [InlineData("y|1950|1871|2003")]
    [InlineData("y,note|5,dry|3,wet|8,gale")]
    [InlineData("dow,y|Mon,5|Tue,3|Mon,8")]
    [InlineData("Month,y|1-11,5|1-12,3|2-01,8")]
    [InlineData("id,y|1,5|2,3|3,8")]
    public void Rows_that_are_plainly_consecutive_need_no_time(string text)
    {
        DataFile file = Read(text);

        Assert.Equal("1|2|3", file.Select(file.NumericColumns, []).Single().Labels());
    }

    [Theory]
    [InlineData("Country Name,Country Code,1990,1991,1992,1993", 1)]
    [InlineData("Source,WDI,|Updated,2024-01-01,|Name,Code,1990,1991,1992,", 3)]
    [InlineData("1990,1991,1992,1993", 1)]
    [InlineData("land,1990,1991", 1)]
    [InlineData("geo,2020-01,2020-02,2020-03", 1)]
    [InlineData("unit,geo\\TIME_PERIOD\t2019 \t2020 \t2021 ", 1)]
    [InlineData("land,1990,1991,1992|Aruba,,,|Chad,..,..,..", 1)]
    [InlineData("land,1990,1991,1992|Source: a survey", 1)]
    public void A_header_of_times_with_no_values_is_refused(string text, int line)
    {
        InputError refusal = Error(text);

        Assert.StartsWith("this is a header of times, but there are no values under it", refusal.Message);
        Assert.Equal(line, refusal.Place.Line);
    }

    [Theory]
    [InlineData("year,a,b|1990,1991,1992", "", "time,a,b|1990,1991,1992")]
    [InlineData("1990,1991,1992", "header: false", "time,column2,column3|1990,1991,1992")]
    [InlineData("1990,1991,7", "", "time,column2,column3|1990,1991,7")]
    public void One_row_of_data_is_no_bare_header(string text, string settings, string expected) =>
        Assert.Equal(expected, Clean(text, Advice.Options(settings)));

    [Fact]
    public void Months_with_years_of_two_digits_are_not_taken_for_years()
    {
        string times = string.Join('|', Enumerable.Range(0, 24).Select(i => 1801 + (100 * (i / 12)) + (i % 12)));

        string refusal = Assert.Throws<InputException>(() => Dated("", times)).Message;

        Assert.Equal(24, Dated("", times, Advice.In(refusal)).Single().Observed);
    }

    [Fact]
    public void A_row_with_a_blank_label_is_named_by_another() => Assert.StartsWith(
        "time,series,value|1990,Chad,1|",
        Clean("province,land,1990,1991,1992|,Chad,1,2,4|A,Peru,3,5,6|B,Peru,7,8,9"));

    [Fact]
    public void Records_that_each_hold_a_series_are_refused() => Assert.Contains(
        "whole series, in 'target'",
        Error("""{"id":1,"target":[1,2,3,4,5,6,7,8]}|{"id":2,"target":[1,2,3,4,5,6,7,8]}""").Message);

    [Theory]
    [InlineData("XY00011084192601TMAX  122  6-9999   |XY00011084192602TMAX-9999     -17T 6|"
        + "XY00011084192603TMAX   56  6  301  6")]
    [InlineData("20200106 512.31024.5|20200107  12.3 624.5|202001081512.31224.5|20200109  77.0  24.5")]
    public void Records_of_fixed_width_are_refused_as_such(string text) =>
        Assert.Contains("records of fixed width", Error(text).Message);

    [Theory]
    [InlineData("H31.4.26|R1.5.7|R1.5.8")]
    [InlineData("R6.10.10|R6.10.11|R6.10.14")]
    [InlineData("平成31年4月|令和元年5月|令和元年6月")]
    [InlineData("113/01/02|113/01/03|113/01/04")]
    public void Dates_in_the_years_of_an_era_are_refused_as_such(string times) =>
        Assert.Contains("start of an era", Assert.Throws<InputException>(() => Dated("when", times)).Message);

    [Fact]
    public void A_frequency_that_the_file_lacks_is_refused() => Assert.Throws<DataOptionException>(
        () => Read("land,1990,1991,1992|A,1,2,4", Advice.Options("frequency: monthly")));
}
