using System.Text;
using ModelHost.Data;
using static ModelHost.Tests.Data.Samples;

namespace ModelHost.Tests.Data;

public class TableTests
{
    private const string Expected = "time,flow,rain|1990,1.5,-2|1991,1234.25,0|1992,3,7.5";

    [Theory]
    [InlineData("year,flow,rain|1990,1.5,-2|1991,1234.25,0|1992,3,7.5|")]
    [InlineData("year,flow,rain\r|1990,1.5,-2\r1991,1234.25,0|1992,3,7.5\r|\u001a")]
    [InlineData("year\tflow\train|1990\t1.5\t-2|1991\t1 234.25\t0|1992\t3\t7.5")]
    [InlineData("year;flow;rain|1990;1,5;-2|1991;1.234,25;0|1992;3;7,5")]
    [InlineData("sep=;|year;flow;rain|1990;1,5;−2|1991;1\u00A0234,25;0|1992;3;7,5")]
    [InlineData("  year  flow\train|1990   1.5 -2 |1991 0.123425D+04 0|1992 3 .75E1")]
    [InlineData("year flow rain|1990 1,5 -2|1991 1234,25 0|1992 3 7,5")]
    [InlineData("\"year\", \"flow\" ,rain |1990, 1.5, (2)|\"1991\",\"$1,234.25\",0|1992,３,7.5")]
    [InlineData("year,flow,rain,|1990,1.5,2-,||  |,,,|1991,1'234.25,0,|1992,3,7.5,|,,,")]
    [InlineData("River \"Ter\" 1990 to 1992|\"open quote||year,flow,rain|1990,1.5,-2|1991,1234.25,0|1992,3,7.5")]
    [InlineData("Exported:,2024-01-05|Height,12|year,flow,rain|1990,1.5,-2|1991,1234.25,0|1992,3,7.5")]
    [InlineData("year,flow,rain|,m3/s,mm|1990,1.5,-2|1991,1234.25,0|1992,3,7.5|Total,1238.75,5.5|Source: 2 gauges")]
    [InlineData("year,flow,rain|,-,-|1990,1.5,-2|1991,1234.25,0|1992,3,7.5")]
    [InlineData("when,river,sky|year,flow,rain|1990,1.5,-2|1991,1234.25,0|1992,3,7.5")]
    [InlineData("# gauge 7, 1990|# year flow rain|1990 1.5 -2|# moved|1991 1234.25 0|1992 3 7.5|Gauge 7 only")]
    [InlineData("year,flow,rain|1990,1.5,-2|year,flow,rain|1991,1234.25,0|1992,3,7.5")]
    [InlineData("\"\",year,flow,rain|\"1\",1990,1.5,-2|\"2\",1991,1234.25,0|\"5\",1992,3,7.5")]
    [InlineData("\"year\" \"flow\" \"rain\"|\"1\" 1990 1.5 -2|\"2\" 1991 1234.25 0|\"3\" 1992 3 7.5")]
    [InlineData(",flow,rain|1990,1.5,-2|1991,1234.25,0|1992,3,7.5")]
    [InlineData("flow,note,rain,Year|3,\"a, \"\"b\"\"|c\",7.5,1992|1234.25,ok,0,1991|1.5,ok,-2,1990")]
    [InlineData("```|year,flow,rain|1990,1.5,-2|1991,1234.25,0|1992,3,7.5|```")]
    public void Any_ordinary_saving_reads_as_the_clean_table(string text) => Assert.Equal(Expected, Clean(text));

    [Fact]
    public void A_markdown_table_reads_as_the_clean_table()
    {
        string text = "| year | flow | rain |\n|---|---|---|\n| 1990 | 1.5 | -2 |\n|1991|1234.25|0|\n|1992|3|7.5|";
        Assert.Equal(Expected, Read(Encoding.UTF8.GetBytes(text)).Clean());
    }

    [Theory]
    [InlineData("1990,1.5|1991,2|1992,7", "time,column2|1990,1.5|1991,2|1992,7")]
    [InlineData("5|3|8", "time,column1|1,5|2,3|3,8")]
    [InlineData("river flow|5|3|8", "time,river flow|1,5|2,3|3,8")]
    [InlineData("y|5,5|3,25|8", "time,y|1,5.5|2,3.25|3,8")]
    [InlineData("y|5|\"\"|8", "time,y|1,5|2,|3,8")]
    [InlineData("a,b|NA,1|5,7|2,3", "time,a,b|1,,1|2,5,7|3,2,3")]
    [InlineData("a,b|,1|,4|5,7|2,", "time,a,b|1,,1|2,,4|3,5,7|4,2,")]
    [InlineData("Lynx trapped|1821,269|1822,321|1823,585", "time,column2|1821,269|1822,321|1823,585")]
    [InlineData("t,a,a,,a_2|1,2,3,4,5|2,6,7,8,9", "time,a,a_3,column4,a_2|1,2,3,4,5|2,6,7,8,9")]
    [InlineData("date,101,102|1990-01,5,6|1990-02,7,8", "time,101,102|1990-01,5,6|1990-02,7,8")]
    [InlineData(",0,1|0,5,6|1,7,2|2,1,9", "time,0,1|1,5,6|2,7,2|3,1,9")]
    [InlineData("\"x\"|\"1\",5.5|\"2\",3|\"3\",4", "time,x|1,5.5|2,3|3,4")]
    [InlineData("index,y|101.5,1|99.2,2|104,3", "time,index,y|1,101.5,1|2,99.2,2|3,104,3")]
    [InlineData("month,y|11,5|12,3|1,4|2,9", "time,month,y|1,11,5|2,12,3|3,1,4|4,2,9")]
    [InlineData("n,y|1,5|2,3|3,9", "time,y|1,5|2,3|3,9")]
    [InlineData("index,y|100.1,5|100.6,3|101.1,9", "time,index,y|1,100.1,5|2,100.6,3|3,101.1,9")]
    [InlineData("t,y|1,−0.0|2,(0)", "time,y|1,0|2,0")]
    [InlineData("t,=1+1|1,2|2,5", "time,'=1+1|1,2|2,5")]
    public void Columns_get_their_names(string text, string expected) => Assert.Equal(expected, Clean(text));

    [Fact]
    public void Twelve_months_to_a_row_are_one_series()
    {
        DataFile file = Read(
            "Means|Year Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec Annual|"
            + "1990 1 2 3 4 5 6 7 8 9 10 11 12 ***|1991 13 14 15 16 17 18 19 20 21 22 23 24 18.5|1992 25 26");
        TimeSeries series = file.Select(["value"], []).Single();

        Assert.Equal(Enumerable.Range(1, 26).Select(i => (double)i), series.Data[0].ToArray());
        Assert.Equal(1990 * 12, series.Data.Start);
        Assert.Equal(4, series.PlaceOf(12).Line);
    }

    [Fact]
    public void The_layout_can_be_set()
    {
        const string text = "year,Q1,Q2,Q3,Q4|1990,1,2,3,4|1991,5,,,";
        Assert.Equal("time,value|1990-Q1,1|1990-Q2,2|1990-Q3,3|1990-Q4,4|1991-Q1,5", Clean(text));
        Assert.Equal(["Q1", "Q2", "Q3", "Q4"], Read(text, new DataOptions { Layout = TableLayout.Times }).Columns);
    }

    [Fact]
    public void Options_overrule_the_guesses()
    {
        var options = new DataOptions { Delimiter = "!", Skip = 1, Header = true, Footer = 1, Time = ["none"] };
        Assert.Equal("time,7,8|1,1,2|2,3,4", Clean("0!0|7!8|1!2|3!4|9!9", options));
    }

    [Theory]
    [InlineData("", 0, "empty")]
    [InlineData("year,flow", 0, "no rows of numbers")]
    [InlineData("{\"a\": 1}", 0, "JSON")]
    [InlineData("year,y|1990,about 3|1991,2|1992,4", 2, "'about 3' in column 'y'")]
    [InlineData("a,b|oops,3|7,2|2,4", 2, "'oops' in column 'a'")]
    [InlineData("year,y|1990,1|1991,2|1992,inf", 4, "'inf'")]
    [InlineData("year,y|1990,1|1991,2,5|1992,4", 3, "3 cells")]
    [InlineData("year a b|1990 1 2|1991 2|1992 4 5", 3, "Write NA")]
    [InlineData("year;y|1990;1.5|1991;2,5|1992;4.5", 3, "decimal mark")]
    [InlineData("year;y|1990;1,500|1991;2,250", 2, "Set `decimal`")]
    public void A_fault_is_reported_with_its_line(string text, int line, string fragment)
    {
        InputError error = Error(text);
        Assert.Contains(fragment, error.Message);
        Assert.Equal(new Place("sample", line), error.Place);
    }

    [Theory]
    [InlineData("comma", "1.5")]
    [InlineData("point", "1500")]
    public void The_decimal_mark_can_be_set(string mark, string value) =>
        Assert.Equal($"time,y|1990,{value}", Clean("year;y|1990;1,500", new DataOptions { Decimal = mark }));

    [Theory]
    [InlineData("year;y|1990;871|1991;1.475|1992;2.820|1993;3.928")]
    [InlineData("year\ty|1990\t871|1991\t1,475|1992\t2,820|1993\t3,928")]
    public void Groups_of_three_among_hundreds_are_thousands(string text)
    {
        DataFile file = Read(text);

        Assert.Equal([871, 1475, 2820, 3928], file.Single().Data[0].ToArray());
        Assert.Contains("thousands separator", file.Warnings.Single());
    }

    [Theory]
    [InlineData("year,y|1990,131.03K|1991,2.4M|1992,1.1B|1993,9K|1994,70")]
    [InlineData("year;y|1990;131,03K|1991;2,4M|1992;1,1B|1993;9K|1994;70")]
    public void A_letter_may_stand_for_thousands_millions_or_billions(string text)
    {
        DataFile file = Read(text);

        Assert.Equal([131_030, 2.4e6, 1.1e9, 9000, 70], file.Single().Data[0].ToArray());
        Assert.Contains("on line 2 is 131030", file.Warnings.Single());
    }

    [Fact]
    public void Maturities_are_labels_and_not_millions() => Assert.Equal(
        ["1M", "12M"],
        Read("t,y,x|1,5,1M|2,3,12M|3,4,1M").Select(["y"], ["x"])[0].Categories["x"]
            .OrderDescending(StringComparer.Ordinal));

    [Fact]
    public void Another_column_settles_the_decimal_mark() =>
        Assert.Equal("time,a,b|1990,1500,0.5|1991,2250,1", Clean("year;a;b|1990;1.500;0,5|1991;2.250;1"));

    [Fact]
    public void Too_many_columns_are_refused() =>
        Assert.Contains("20,000 columns", Error(string.Join(',', new int[DataLimits.Columns + 1])).Message);
}
