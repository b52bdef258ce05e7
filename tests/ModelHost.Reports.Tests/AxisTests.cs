using ModelHost.Reports.Charts;
using ModelHost.Reports.Reading;

namespace ModelHost.Reports.Tests;

public sealed class AxisTests
{
    [Theory]
    [InlineData("1821", "1934", "1850|1900")]
    [InlineData("2001", "2003", "2001|2002|2003")]
    [InlineData("1990-Q2", "1990-Q4", "1990 Q2|1990 Q3|1990 Q4")]
    [InlineData("1950-01", "2010-12", "1960|1980|2000")]
    [InlineData("1990-11", "1991-01", "Nov 1990|Dec 1990|Jan 1991")]
    [InlineData("1974-01-01", "1974-12-31", "Jan 1974|Apr 1974|Jul 1974|Oct 1974")]
    [InlineData("2024-02-28", "2024-03-01", "28 Feb 2024|29 Feb 2024|1 Mar 2024")]
    [InlineData("2024-02-28T11:00:00", "2024-02-29T07:00:00", "28 Feb 2024 12:00|18:00|29 Feb 2024 00:00|06:00")]
    [InlineData("0001-01-01", "9999-12-31", "5000")]
    public void Times_are_ticked_on_the_calendar(string first, string last, string labels) =>
        Assert.Equal(labels, Labels(
            TimeAxis.For(TimePositions.GrainOf(first)), TimePositions.Position(first), TimePositions.Position(last)));

    [Theory]
    [InlineData(-0.25, 0.31, "−0.2|0.0|0.2")]
    [InlineData(0, 45_000, "0|20,000|40,000")]
    [InlineData(0, 3.2e-9, "0|1e−9|2e−9|3e−9")]
    [InlineData(1e8 + 1, 1e8 + 8, "100,000,002|100,000,004|100,000,006|100,000,008")]
    public void Numbers_get_the_digits_that_tell_them_apart(double low, double high, string labels) =>
        Assert.Equal(labels, Labels(new Axis(), low, high));

    [Theory]
    [InlineData(0.004, 0.06, "0.005|0.01|0.02|0.05")]
    [InlineData(0.5, 2e6, "1|100|10,000|1,000,000")]
    [InlineData(0.031, 0.038, "0.032|0.034|0.036|0.038")]
    public void A_logarithmic_axis_is_labelled_with_round_numbers(double low, double high, string labels) =>
        Assert.Equal(labels, Labels(new LogAxis(""), Math.Log10(low), Math.Log10(1.001 * high)));

    [Fact]
    public void A_small_panel_has_two_ticks_wherever_its_values_lie() => Assert.All(
        from start in Enumerable.Range(0, 50)
        from length in Enumerable.Range(1, 50)
        select Between(0.137 * start - 3, 0.137 * start - 3 + 0.21 * length),
        extent => Assert.InRange(new Axis().ReadableTicks(extent, 3).Count, 2, 7));

    private static string Labels(Axis axis, double low, double high) =>
        string.Join('|', axis.Ticks(Between(low, high), 4).Select(tick => tick.Label));

    private static Extent Between(double low, double high)
    {
        var extent = new Extent();
        extent.Include(low);
        extent.Include(high);
        return extent;
    }
}
