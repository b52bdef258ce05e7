using ModelHost.Reports.Findings;
using ModelHost.Reports.Reading;

namespace ModelHost.Reports.Tests;

public sealed class CurveShapeTests
{
    [Fact]
    public void Turns_are_placed()
    {
        Assert.Equal("falls to a trough near 1.0, then rises", Describe(x => Math.Abs(x - 1)));
        Assert.Equal("falls to a trough near −1.6, rises to a peak near 1.6, then falls again", Describe(Math.Sin));
        Assert.Equal("rises and falls, turning 5 times", Describe(x => Math.Cos(3 * x)));
    }

    [Fact]
    public void Changes_of_slope_are_placed()
    {
        Assert.Equal("is nearly flat up to about 1.0, then rises", Describe(x => Math.Max(0, x - 1)));
        Assert.Equal("falls up to about −1.0, then levels off", Describe(x => Math.Max(0, -1 - x)));
        Assert.Equal("rises, more steeply above about 1.0", Describe(x => x + Math.Max(0, x - 1)));
        Assert.Equal("falls, less steeply above about −1.0", Describe(x => Math.Max(0, -1 - x) - x));
        Assert.Equal("rises, most steeply between −1.0 and 1.0", Describe(x => Math.Clamp(x, -1, 1)));
        Assert.Equal("rises, least steeply between −1.0 and 1.0", Describe(x => x - Math.Clamp(x, -1, 1)));
    }

    [Fact]
    public void Small_wiggles_are_ignored()
    {
        Assert.Equal("falls in nearly a straight line", Describe(x => (0.1 * Math.Sin(20 * x)) - x));
        Assert.Equal("is flat", Describe(_ => 2));
    }

    [Fact]
    public void A_turn_within_the_band_is_ignored()
    {
        static double Dip(double x) => Math.Max(x, -x / 3);

        Assert.StartsWith("falls to a trough near 0.0", Describe(Dip, noise: 0.5));
        Assert.DoesNotContain("trough", Describe(Dip, noise: 1.2));
    }

    private static string Describe(Func<double, double> function, double noise = 0)
    {
        var curve = new Points();
        for (int i = -30; i <= 30; i++)
        {
            curve.Add(i / 10.0, function(i / 10.0));
        }

        return CurveShape.Describe(curve, noise);
    }
}
