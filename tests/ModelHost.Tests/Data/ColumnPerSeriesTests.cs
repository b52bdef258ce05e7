using static ModelHost.Tests.Data.Samples;

namespace ModelHost.Tests.Data;

/// <summary>Columns that begin with the length and the start of their series.</summary>
public class ColumnPerSeriesTests
{
    private const string Values = "|5,7|3,1|8,2|6,9|,4";

    [Theory]
    [InlineData("Y1,Y2|4,5|1990,1985", "", "1990,Y1,5|1991,Y1,3", "1989,Y2,4")]
    [InlineData("4,5|1990,1985", "", "1990,1,5|1991,1,3", "1989,2,4")]
    [InlineData("m1,m2|4,5|1990,1985|1,3", "", "1990-01,m1,5|1990-02,m1,3", "1985-07,m2,4")]
    [InlineData("a,b|4,5|1990,1985|12,1", "", "1990-12,a,5|1991-01,a,3", "1985-05,b,4")]
    [InlineData("q1,q2|4,5|1990,1985|4,1", "", "1990-Q4,q1,5|1991-Q1,q1,3", "1986-Q1,q2,4")]
    [InlineData("a,b|4,5|1990,1985|4,1", "frequency: quarterly", "1990-Q4,a,5|1991-Q1,a,3", "1986-Q1,b,4")]
    [InlineData("a,b|4,5", "", "1,a,5|2,a,3", "5,b,4")]
    [InlineData("a,b|4,5|1,1985", "", "1,a,5|2,a,3", "5,b,4")]
    public void Each_column_is_a_series_from_its_start(string top, string settings, string first, string last)
    {
        string read = Clean(top + Values, Advice.Options(settings));

        Assert.StartsWith($"time,series,value|{first}|", read);
        Assert.EndsWith($"|{last}", read);
        Assert.Equal(10, read.Split('|').Length);
    }

    [Fact]
    public void A_period_that_may_be_a_month_or_a_quarter_is_asked_for()
    {
        const string Text = "a,b|4,5|1990,1985|4,1" + Values;

        Assert.StartsWith("time,series,value|1990-04,a,5|", Clean(Text, Advice.In(Error(Text).Message)));
    }

    [Theory]
    [InlineData("a,b|4,4|5,7|3,1|8,2|6,9", "")]
    [InlineData("a,b|4,4|12,30|5,7|3,1|8,2|6,9", "")]
    [InlineData("a,b|9,9|1990,1985|5,7|3,1|8,2|6,9", "")]
    [InlineData("a,b|4,4|1990,1985|5,7|3,1|8,2|6,9", "layout: times")]
    public void Plain_columns_of_numbers_stay_as_they_are(string text, string settings) =>
        Assert.StartsWith($"time,a,b|1,{text.Split('|')[1]}|", Clean(text, Advice.Options(settings)));
}
