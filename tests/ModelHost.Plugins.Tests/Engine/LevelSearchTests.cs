using ModelHost.Benchmarks;
using ModelHost.Fitters.Additive;
using ModelHost.Numerics;
using ModelHost.Smoothers.Kernel;
using static ModelHost.Plugins.Tests.Engine.Models;

namespace ModelHost.Plugins.Tests.Engine;

/// <summary>The search over a smoother's levels makes few calls, and ends where trying them all would.</summary>
public class LevelSearchTests
{
    private const int Seeds = 5;

    [Theory]
    [InlineData("mean", 500)]
    [InlineData("median", 1200)]
    public void Bruto_finds_two_lags_of_five_within_a_budget_of_calls(string name, int budget)
    {
        var smoother = new CountingSmoother(Named(name));
        int falseLags = 0;
        for (int seed = 1; seed <= Seeds; seed++)
        {
            FittedModel model = FitSines(smoother, seed, threads: 1);

            HashSet<string> kept =
                [.. model.Describe()[0].Terms.Where(term => term.Form != TermForm.Dropped).Select(term => term.Term)];
            Assert.Superset(new HashSet<string> { "y(-2)", "y(-3)" }, kept);
            falseLags += kept.Count - 2;
        }

        Assert.InRange(falseLags, 0, 1);
        Assert.InRange(smoother.Calls / Seeds, 1, budget);
    }

    [Theory]
    [InlineData("mean")]
    [InlineData("tree")]
    public void Threads_change_neither_the_fit_nor_the_calls(string name)
    {
        CountingSmoother alone = new(Named(name)), shared = new(Named(name));

        Assert.Equal(FitSines(alone, 1, threads: 1).Errors(), FitSines(shared, 1, threads: 4).Errors());
        Assert.Equal(alone.Calls, shared.Calls);
    }

    // The degrees of freedom of the median and the tree are noisy, so their criterion has many shallow minima.
    [Theory]
    [InlineData("mean", 0.9)]
    [InlineData("kernel", 0.9)]
    [InlineData("backwards", 0.9)]
    [InlineData("median", 0.7)]
    [InlineData("tree", 0.7)]
    public void The_level_is_as_good_as_the_one_that_trying_all_would_choose(string name, double leastAgreement)
    {
        const int Rows = 200, Cases = 40;
        FitContext context = Bench.Context(Named(name), smoothing: SmoothingCriterion.Auto);
        double agreed = 0, searchedError = 0, exhaustiveError = 0;
        for (int seed = 0; seed < Cases; seed++)
        {
            double[] x = Draw(Rows, seed, (_, random) => random.NextNormal());
            double[] truth = Array.ConvertAll(x, value => Math.Sin((1 + seed % 5) * value));
            double[] y = Draw(Rows, -1 - seed, (t, random) => truth[t] + random.NextNormal() / 2);
            Scatterplot plot = context.Smoother.Prepare(x);

            AdditiveFit fit = AdditiveFit.Empty([Block.Smooth(x)], [y], intercept: true, context)[0].Complete([0]);

            double searched = fit.Settings[0].Smoothing, exhaustive = TryAll(context.Smoother, plot, y);
            agreed += searched == exhaustive ? 1 : 0;
            searchedError += SquaredDistance(plot, y, searched, truth);
            exhaustiveError += SquaredDistance(plot, y, exhaustive, truth);
        }

        Assert.InRange(agreed / Cases, leastAgreement, 1);
        Assert.InRange(searchedError / exhaustiveError, 0, 1.03);
    }

    private static double TryAll(HostedSmoother smoother, Scatterplot plot, double[] y)
    {
        Trial At(double level) => new(
            new Setting(Shape.Curve, level),
            SquaredDistance(plot, y, level, y),
            Math.Max(2, plot.DegreesOfFreedom(y, level)));

        IEnumerable<double> levels = smoother.Plugin is Backwards ? smoother.Levels : smoother.Levels.Reverse();
        return new Criterion(SmoothingCriterion.Auto, y.Length).Choose([.. levels.Select(At)])!.Value.Setting.Smoothing;
    }

    private static double SquaredDistance(Scatterplot plot, double[] y, double level, double[] from)
    {
        double[] fitted = new double[y.Length];
        plot.Smooth(y, level, fitted);
        return from.Zip(fitted, (a, b) => (a - b) * (a - b)).Sum();
    }

    // Chen and Tsay's Example 1.
    private static FittedModel FitSines(ISmoother smoother, int seed, int threads)
    {
        double[] y = Bench.Simulate(
            1000, seed, (y, t) => 1.5 * Math.Sin(Math.PI / 2 * y[t - 2]) - Math.Sin(Math.PI / 2 * y[t - 3]));
        FitContext context = Bench.Context(smoother, threads: threads, smoothing: SmoothingCriterion.Auto);
        return new Bruto(new()).Fit(Bench.Design(Bench.Frame(y), 5), context);
    }

    private static ISmoother Named(string name) => name switch
    {
        "mean" => new RunningMean(),
        "median" => new RunningMedian(),
        "tree" => new Tree(),
        "kernel" => new KernelSmoother(new()),
        _ => new Backwards(),
    };

    private sealed class Backwards : ISmoother
    {
        public double[] Smooth(
            ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> weights, double smoothness) =>
            new RunningMean().Smooth(x, y, weights, 1 - smoothness);
    }
}
