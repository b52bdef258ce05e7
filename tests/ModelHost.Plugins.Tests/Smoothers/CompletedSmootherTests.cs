using MathNet.Numerics.Statistics;
using ModelHost.Smoothers.Kernel;
using ModelHost.Smoothers.PSpline;
using ModelHost.Smoothers.SuperSmoother;
using ModelHost.Smoothing;

namespace ModelHost.Plugins.Tests.Smoothers;

public class CompletedSmootherTests
{
    private static readonly Supersmoother Adaptive = new(new SupersmootherOptions());

    public static TheoryData<ISmoother> BuiltIns =>
    [
        new PSplineSmoother(new PSplineOptions()),
        new KernelSmoother(new KernelOptions()),
        new LocalLinearSmoother(new KernelOptions()),
        Adaptive,
    ];

    [Fact]
    public void The_plugin_sees_sorted_x_and_the_fitter_gets_its_own_order_with_ties_pooled()
    {
        double[] seen = null, y = [10, 20, 30, 40, 50];
        var identity = new Plain((x, values, _) =>
        {
            seen = x;
            return values;
        });

        Complete(identity).Prepare([3, 1, 2, 1, 0], [1, 3, 1, 1, 1]).Smooth(y, 0.5, y);

        Assert.Equal([0, 1, 1, 2, 3], seen);
        Scatter.AssertClose([10, 25, 30, 25, 50], y, 1e-12);
    }

    [Fact]
    public void A_smooth_at_hand_saves_a_call_and_leaves_the_degrees_of_freedom_as_they_are()
    {
        Scatter data = Scatter.Sine(200);
        var counted = new CountingSmoother(Adaptive);
        Scatterplot plot = Complete(counted).Prepare([.. data.X.Select(x => -x)], data.Weights);
        double[] fitted = new double[200];
        plot.Smooth(data.Y, 0.5, fitted);
        double expected = plot.DegreesOfFreedom(data.Y, 0.5);

        int start = counted.Calls;
        Assert.Equal(expected, plot.DegreesOfFreedom(data.Y, 0.5, fitted));
        int middle = counted.Calls;
        plot.DegreesOfFreedom(data.Y, 0.5);

        Assert.Equal(middle - start + 1, counted.Calls - middle);
    }

    [Theory]
    [MemberData(nameof(BuiltIns), DisableDiscoveryEnumeration = true)]
    public void Four_ties_in_ten_give_finite_fits_equal_at_the_ties(ISmoother smoother)
    {
        double[] x = [3, 3, 3, 3, 4, 5, 6, 7, 8, 9], y = [1, 4, 2, 3, 5, 4, 7, 6, 9, 8];

        Assert.All(Complete(smoother).Levels, level =>
        {
            double[] fitted = smoother.Smooth(x, y, [.. x.Select(_ => 1.0)], level);
            Assert.All(fitted, value => Assert.InRange(value, 0, 10));
            Assert.Single(fitted[..4].Distinct());
        });
    }

    [Theory]
    [MemberData(nameof(BuiltIns), DisableDiscoveryEnumeration = true)]
    public void A_prepared_smooth_allocates_nothing(ISmoother smoother)
    {
        Scatter data = Scatter.Sine(1000, z => Math.Round(z, 2));
        Scatterplot plot = Complete(smoother).Prepare(data.X);
        double[] fitted = new double[1000];
        long Allocated(int _)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            plot.Smooth(data.Y, 0.5, fitted);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.Equal(0, Enumerable.Range(0, 4).Min(Allocated));
    }

    [Theory]
    [InlineData("nan", "smoother 'trial' returned NaN as the value at x = 2 (point 2 of 3, smoothness 0.5)")]
    [InlineData("short", "smoother 'trial' returned 2 values for 3 points")]
    [InlineData("null", "smoother 'trial' returned 0 values for 3 points")]
    [InlineData("throws", "smoother 'trial' threw InvalidOperationException: no luck")]
    public void A_broken_smoother_is_named(string fault, string message)
    {
        Scatterplot plot = Complete(new Plain((_, _, _) => fault switch
        {
            "nan" => [0, double.NaN, 0],
            "short" => [0, 0],
            "null" => null,
            _ => throw new InvalidOperationException("no luck"),
        })).Prepare([1, 2, 3]);

        ModelException failure = Assert.Throws<ModelException>(() => plot.Smooth([4, 5, 6], 0.5, new double[3]));

        Assert.StartsWith(message, failure.Message);
    }

    [Fact]
    public void Two_distinct_values_are_refused() => Assert.Contains(
        "there are 2", Assert.Throws<ModelException>(() => Complete(Adaptive).Prepare([0, 1, 0, 1])).Message);

    [Theory]
    [InlineData(12, 1e-9)]
    [InlineData(150, 0.08)]
    [InlineData(2000, 0.08)]
    public void Perturbation_finds_the_trace_of_a_linear_smoother(int count, double relativeError)
    {
        Scatter data = Scatter.Sine(count);
        var known = new LocalLinearSmoother(new KernelOptions());
        var hidden = new Plain((x, y, w) => known.Smooth(x, y, w, 0.5));
        double trace = data.Host(known).DegreesOfFreedom(data.Y, 0.5);

        IEnumerable<double> errors =
            Enumerable.Range(0, 8).Select(seed => data.Host(hidden, seed).DegreesOfFreedom(data.Y, 0.5) / trace - 1);

        Assert.InRange(errors.RootMeanSquare(), 0, relativeError);
    }

    // Efron's degrees of freedom: the sum of the covariances of each fit with its own y, over the noise variance.
    [Theory]
    [InlineData(0)]
    [InlineData(1.5)]
    public void Perturbation_charges_an_adaptive_smoother_for_its_choices(double amplitude)
    {
        var random = new RandomSource(3);
        double[] x = Scatter.Sine(300).X, mean = [.. x.Select(value => amplitude * Math.Sin(2.5 * value))];
        double[] fitted = new double[x.Length];
        double covariance = 0, estimate = 0;
        for (int replicate = 0; replicate < 400; replicate++)
        {
            Scatterplot plot = Complete(Adaptive, replicate).Prepare(x);
            double[] y = [.. mean.Select(value => value + random.NextNormal())];
            plot.Smooth(y, 0.5, fitted);
            covariance += mean.Select((value, i) => (fitted[i] - value) * (y[i] - value)).Sum();
            estimate += plot.DegreesOfFreedom(y, 0.5);
        }

        Assert.InRange(estimate / covariance, 0.9, 1.1);
    }

    [Fact]
    public void Degrees_of_freedom_depend_on_neither_earlier_calls_nor_units()
    {
        Scatter data = Scatter.Sine(300);
        double fresh = data.Host(Adaptive).DegreesOfFreedom(data.Y, 0.5);
        Scatterplot used = data.Host(Adaptive);
        Parallel.For(0, 8, seed => used.DegreesOfFreedom(Scatter.Sine(300, seed: seed).Y, 0.5));
        Scatter tiny = data with { Weights = [.. data.Weights.Select(weight => 1e-12 * weight)] };

        Assert.Equal(fresh, used.DegreesOfFreedom(data.Y, 0.5));
        Assert.Equal(fresh, tiny.Host(Adaptive).DegreesOfFreedom([.. data.Y.Select(y => 1e6 * y + 1e8)], 0.5), 1e-8);
    }

    [Theory]
    [InlineData(500, 1e-12)]
    [InlineData(100_000, 2e-5)]
    public void The_curve_passes_through_the_fit_with_a_bounded_number_of_knots(int count, double tolerance)
    {
        double[] x = [.. Scatter.Sine(count, z => Math.Round(Math.Exp(z), 4)).X.Reverse()];
        double[] fitted = [.. x.Select(value => Math.Sin(Math.Log(1 + 5 * value)))];

        Curve curve = Complete(Adaptive).Prepare(x).Interpolate(fitted);

        Assert.InRange(curve.Knots.Length, 400, Interpolation.UsualKnots);
        Scatter.AssertClose(fitted, [.. x.Select(curve.Evaluate)], tolerance);
    }

    private static CompletedSmoother Complete(ISmoother smoother, long seed = 1) =>
        new("trial", smoother, new RandomSource(seed));

    private sealed class Plain(Func<double[], double[], double[], double[]> smooth) : ISmoother
    {
        public double[] Smooth(
            ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> weights, double smoothness) =>
            smooth(x.ToArray(), y.ToArray(), weights.ToArray());
    }
}
