using static ModelHost.Tests.Data.Samples;

namespace ModelHost.Tests.Data;

/// <summary>Where the table begins and ends, when several lines could be its header or its last row.</summary>
public class HeaderTests
{
    private const string Rows = "1990,1.5,2|1991,4,0|1992,3,7.5";
    private const string Expected = "time,flow,rain|1990,1.5,2|1991,4,0|1992,3,7.5";

    [Theory]
    [InlineData("Table 7,,|,flow,rain|,2020=100,in (%)")]
    [InlineData(",flow,rain|year,2020=100,2020=100")]
    [InlineData("LOG,site,4711,OS.1|year,flow,rain|TS,Volts,degC|,Min,Smp")]
    [InlineData("when,flow,rain|,litres/second,")]
    [InlineData(",flow,rain|Unit,XYZ,XYZ|Updated,01.07.2021 09:00:00 Uhr,01.07.2021 09:00:00 Uhr")]
    [InlineData("W = weather (1=manned, 2=automatic, 3=other)|U = humidity||# year,flow,rain|")]
    [InlineData("year,flow,rain|Codes (1=manned, 2=automatic, 3=other)")]
    [InlineData("#year,flow,rain|#yr,m3/s,mm")]
    [InlineData("when,flow,rain|# checked, and, corrected")]
    [InlineData("Period,yearly,all|Site,Ter,Spain|when,flow,rain")]
    [InlineData("latitude,longitude,zone|52.5,13.4,GMT||year,flow,rain")]
    public void The_line_with_a_name_for_each_column_is_the_header(string top) =>
        Assert.Equal(Expected, Clean($"{top}|{Rows}"));

    [Fact]
    public void Columns_of_flags_need_no_name() => Assert.Equal(
        "time,Prices,Growth|2019-01,95,1|2019-02,95.3,1.1|2019-03,95.6,1.2",
        Clean("Table 7;;;;;|;;Prices;;Growth;|;;2020=100;2020=100;in (%);in (%)|"
            + "2019;Januar;95,0;e;1,0;e|2019;Februar;95,3;e;1,1;e|2019;März;95,6;e;1,2;e"));

    [Fact]
    public void Details_of_a_series_stand_below_its_name() => Assert.Equal(
        ["RATE"],
        Read(",RATE,RATE_FLAGS|,A rate,|Decimals,4,|Category,WEDE,|unit,USD,|last update,2021-07-01 15:56:11,|"
            + "2020-01,1.5,|2020-02,1.25,|2020-03,2,").NumericColumns);

    [Fact]
    public void Names_that_are_numbers_beat_a_title() =>
        Assert.Equal(["101", "102"], Read("Gauges,north,south|date,101,102|1990-01,5,6|1990-02,7,8").Columns);

    [Fact]
    public void A_close_call_names_both_lines_and_gives_advice_that_works()
    {
        const string text = $"when,flow,rain|id,gauge,bucket|{Rows}";

        string warning = Read(text).Warnings.Single();

        Assert.StartsWith("line 2 was taken for the names of the columns, and line 1 was not", warning);
        Assert.Equal(Expected, Clean(text, Advice.In(warning)));
    }

    [Theory]
    [InlineData("1990   1.5", "1990,1.5,")]
    [InlineData("1990           2", "1990,,2")]
    public void A_short_first_row_is_data_in_the_columns_that_it_lines_up_with(string row, string expected) =>
        Assert.Equal(
            $"time,flow,rain|{expected}|1991,4,0|1992,3,7.5",
            Clean($"year  flow  rain|{row}|1991     4     0|1992     3   7.5"));

    [Fact]
    public void A_short_first_row_that_lines_up_with_nothing_is_refused() =>
        Assert.Equal(2, Error("year flow rain snow sun|1990 1.5 2|1991 4 0 1 1|1992 3 7.5 2 6").Place.Line);

    [Fact]
    public void The_first_and_last_year_above_a_table_are_no_data() => Assert.StartsWith(
        "time,column2,column3,column4|1990,1.5,2,1|",
        Clean("1990  1992|1990   1.5     2     1|1991     4     0     5|1992     3   7.5     2"));

    [Theory]
    [InlineData("|Special value|:,not available")]
    [InlineData("1,Provisional data|-999,missing value")]
    [InlineData("|1991,Break in the series")]
    [InlineData("Notes|1991,Break in the series|b,break")]
    public void A_legend_under_the_table_is_a_footer(string legend) =>
        Assert.Equal(Expected, Clean($"year,flow,rain|{Rows}|{legend}"));
}
