using ModelHost.Smoothers.SuperSmoother;

namespace ModelHost.Plugins.Tests.Smoothers;

public class SupersmootherTests
{
    // R 4.2, with span = "cv" for null:
    //   i <- 1:n; x <- floor(grid * (i / n)^2); y <- sin(9 * x / grid) + sin(i^2) / 2
    //   w <- if (weighted) 1 + i %% 3 else rep(1, n)
    //   s <- supsmu(x, y, w, span = span, bass = bass); f <- s$y[match(x, s$x)]
    //   c(f[c(1, n %/% 2, n)], sum(f * cos(i)))
    [Theory]
    [InlineData(4, 1e6, false, 0, null, 0.5456687375, 0.3963525755, -0.2009120725, 0.1151938255)]
    [InlineData(11, 1e6, true, 0, null, 0.2456423036, 0.3474442246, 0.8654788891, -0.8076979738)]
    [InlineData(200, 1e6, false, 0, null, -0.0630107493, 0.6871286158, 0.3565141356, -0.2358479644)]
    [InlineData(200, 1e6, true, 0, null, 0.0063166177, 0.6994306470, 0.4000787356, -0.3324781109)]
    [InlineData(200, 40, false, 0, null, -0.0648690207, 0.7356741361, 0.3931092996, -0.7028781445)]
    [InlineData(200, 40, true, 0, null, -0.0448614127, 0.7764728287, 0.4602707278, -0.7183434413)]
    [InlineData(200, 40, true, 7, null, -0.0446962737, 0.7055563136, 1.3207227135, -0.9388533775)]
    [InlineData(200, 1e6, false, 10, null, 0.1268524649, 0.4127927312, 0.5754683212, -0.3751871157)]
    [InlineData(200, 40, true, 0, 0.3, -0.0443777442, 0.5896892152, 1.3589209622, -0.9032538624)]
    [InlineData(1000, 12, false, 3, null, -0.0029591809, 0.7918317030, 0.6373943140, -0.0912423868)]
    [InlineData(1000, 12, true, 0, null, 0.0045782099, 0.7897921975, 0.6183747181, -0.1014744144)]
    [InlineData(5001, 1e6, true, 5, null, 0.1248820926, 0.6959762260, 0.8589644199, 0.0132444816)]
    [InlineData(30001, 1e6, false, 0, null, 0.0079955360, 0.7647645711, 0.4880543722, -0.3359789452)]
    [InlineData(30000, 1e6, true, 5, null, 0.1210448313, 0.7035846290, 0.8327216965, -0.9206016012)]
    [InlineData(25000, 5000, true, 0, null, 0.0072002864, 0.7626925838, 0.4736213584, -0.1027979387)]
    public void It_equals_supsmu(
        int n, double grid, bool weighted, double bass, double? span, double first, double mid, double last, double sum)
    {
        double[] i = [.. Enumerable.Range(1, n).Select(k => (double)k)];
        double[] x = [.. i.Select(k => Math.Floor(grid * (k / n * (k / n))))];
        double[] y = [.. i.Zip(x, (k, at) => Math.Sin(9 * at / grid) + Math.Sin(k * k) / 2)];
        double[] w = [.. i.Select(k => weighted ? 1 + k % 3 : 1)];

        double[] f = new Supersmoother(new SupersmootherOptions { Bass = bass, Span = span }).Smooth(x, y, w, 0.5);

        double checksum = f.Zip(i, (value, k) => value * Math.Cos(k)).Sum();
        Scatter.AssertClose([first, mid, last, sum], [f[0], f[n / 2 - 1], f[^1], checksum], 1e-8);
    }

    [Fact]
    public void A_far_outlier_in_x_costs_the_other_end_no_digits()
    {
        Scatter near = Scatter.Sine(300);
        Scatter far = near with { X = [-1e12, .. near.X[1..]] };
        var smoother = new Supersmoother(new SupersmootherOptions { Span = 0.2 });

        Scatter.AssertClose(near.Smooth(smoother)[40..], far.Smooth(smoother)[40..], 1e-12);
    }

    [Fact]
    public void Ties_left_in_the_order_of_the_rows_follow_less_of_the_noise()
    {
        Scatter data = Scatter.Sine(1000, z => Math.Round(Math.Exp(z), 1));
        var random = new RandomSource(5);
        Scatter[] noises = [.. new int[40].Select(_ => data with { Y = [.. data.X.Select(_ => random.NextNormal())] })];
        double MeanSquaredError(TieOrder ties) =>
            noises.Average(noise => noise.Smooth(new Supersmoother(new() { Ties = ties })).Average(f => f * f));

        Assert.InRange(MeanSquaredError(TieOrder.Sorted) / MeanSquaredError(TieOrder.Rows), 1.5, 6);
    }

    [Fact]
    public void Bass_with_a_fixed_span_is_refused() =>
        Assert.Equal("Bass", Assert.Single(new SupersmootherOptions { Span = 0.3, Bass = 2 }.Validate()).Property);
}
