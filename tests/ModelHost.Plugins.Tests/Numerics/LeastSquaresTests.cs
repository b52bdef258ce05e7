using ModelHost.Numerics;

namespace ModelHost.Plugins.Tests.Numerics;

public class LeastSquaresTests
{
    // Longley's (1967) data: prices, GNP, the unemployed, the armed forces, the population and the year.
    private static readonly double[][] Columns =
    [
        [83, 88.5, 88.2, 89.5, 96.2, 98.1, 99, 100, 101.2, 104.6, 108.4, 110.8, 112.6, 114.2, 115.7, 116.9],
        [
            234289, 259426, 258054, 284599, 328975, 346999, 365385, 363112,
            397469, 419180, 442769, 444546, 482704, 502601, 518173, 554894,
        ],
        [2356, 2325, 3682, 3351, 2099, 1932, 1870, 3578, 2904, 2822, 2936, 4681, 3813, 3931, 4806, 4007],
        [1590, 1456, 1616, 1650, 3099, 3594, 3547, 3350, 3048, 2857, 2798, 2637, 2552, 2514, 2572, 2827],
        [
            107608, 108632, 109773, 110929, 112075, 113270, 115094, 116219,
            117388, 118734, 120445, 121950, 123366, 125368, 127852, 130081,
        ],
        [.. Enumerable.Range(1947, 16).Select(year => (double)year)],
    ];

    private static readonly double[] Employed =
        [
            60323, 61122, 60171, 61187, 63221, 63639, 64989, 63761,
            66019, 67857, 68169, 66513, 68655, 69564, 69331, 70551,
        ];

    // The figures are those of lm in R 4.2, which uses a QR decomposition.
    [Fact]
    public void Longleys_regression_is_right_to_eleven_digits()
    {
        var leastSquares = new LeastSquares(16, [.. Columns], intercept: true);

        Regression fit = leastSquares.Fit(Employed);
        (double interceptError, double[] errors) = leastSquares.StandardErrors(fit.Variance);

        AssertDigits(
            [
                -3482258.63459583, 15.0618722713757, -0.0358191792925919, -2.02022980381684,
                -1.03322686717359, -0.0511041056535754, 1829.15146461356,
            ],
            [fit.Intercept, .. fit.Slopes]);
        AssertDigits(
            [
                890420.383607365, 84.9149257747664, 0.0334910077722428, 0.488399681651694,
                0.214274163161673, 0.226073200069368, 455.478499142208,
            ],
            [interceptError, .. errors]);
    }

    [Fact]
    public void A_polynomial_of_degree_five_with_coefficients_of_one_is_recovered()
    {
        double[][] powers =
            [.. Enumerable.Range(1, 5).Select(k => Enumerable.Range(0, 21).Select(x => Math.Pow(x, k)).ToArray())];
        double[] y = [.. Enumerable.Range(0, 21).Select(x => 1 + powers.Sum(power => power[x]))];

        Regression fit = new LeastSquares(21, [.. powers], intercept: true).Fit(y);

        Assert.All([fit.Intercept, .. fit.Slopes], coefficient => Assert.Equal(1, coefficient, 1e-8));
    }

    private static void AssertDigits(double[] expected, double[] actual) =>
        Assert.Equal(expected, actual, (first, second) => Math.Abs(second / first - 1) < 1e-11);
}
