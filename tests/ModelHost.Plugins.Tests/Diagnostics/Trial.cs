using ModelHost.Diagnostics;

namespace ModelHost.Plugins.Tests.Diagnostics;

/// <summary>Runs tests on arrays.</summary>
internal static class Trial
{
    public static double[] LogLynx => [.. Repository.Column("lynx.csv", "lynx").Select(Math.Log10)];

    /// <summary>A test with its defaults, but for the autoregressive order where it has one.</summary>
    public static ITest Named(string name, IntRange? order = null, int delay = 1) => name switch
    {
        "keenan" => new Keenan(new() { Order = order }),
        "ori-f" => new OriginalF(new() { Order = order }),
        "aug-f" => new AugmentedF(new() { Order = order }),
        "terasvirta" => new Terasvirta(new() { Order = order }),
        "tar-f" => new ThresholdF(new() { Order = order, Delay = delay }),
        "cusum" => new Cusum(new() { Order = order, Delay = delay }),
        "new-f" => new NewF(new() { Order = order, Delay = delay }),
        "ljung-box" => new LjungBox(new()),
        "mcleod-li" => new McLeodLi(new()),
        "bds" => new Bds(new()),
        "bispectrum" => new Bispectrum(new()),
        _ => throw new ArgumentOutOfRangeException(nameof(name)),
    };

    public static TestOutcome On(this ITest test, double[] y, int threads = 1, double[] seasons = null) =>
        test.Run(new TestInput
        {
            Data = Bench.Frame(y),
            Seasons = seasons ?? [],
            Random = new RandomSource(1),
            Workers = new Workers(threads, CancellationToken.None),
        });

    public static TestResult Row(this ITest test, double[] y) => test.On(y).Results[0];

    /// <summary>The share of seeded series on which a row of the test rejects at the 5% level.</summary>
    public static double Rejections(this ITest test, int replicates, Func<int, double[]> series, int row = 0) =>
        Enumerable.Range(1, replicates).Average(seed => test.On(series(seed)).Results[row].PValue < 0.05 ? 1.0 : 0);

    public static double[] Noise(int length, int seed) => Bench.Simulate(length, seed, (_, _) => 0);

    public static double[] Linear(int length, int seed) => Bench.Simulate(length, seed, (y, t) => 0.5 * y[t - 1]);
}
