using Microsoft.Extensions.DependencyInjection;

namespace ModelHost.Tests.Plugins;

public sealed class CallLogTests : IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public void A_run_counts_every_call_of_an_outside_smoother_by_its_purpose()
    {
        StudyHost host = new ServiceCollection().AddModelHost().AddModelHostPlugin<Counting>()
            .BuildServiceProvider().GetRequiredService<StudyHost>();
        lab.Data(Lab.Arx(60).Y);
        string study = lab.Write("study.yaml", """
            data: {file: data.csv, target: y}
            models: {m: {fitter: backfitting, order: 1, smoother: [counting, kernel]}}
            backtest: {last: 4, refit: 2}
            omit: report
            """);

        RunSummary summary = host.Read(study).Run(new RunOptions { Folder = lab.Out });

        Assert.Equal("smoother 'counting'", Assert.Single(summary.Calls.Select(calls => calls.Method).Distinct()));
        Assert.Equal(Counting.Calls, summary.Calls.Sum(calls => calls.Count));
        Assert.Subset(
            summary.Calls.Select(calls => calls.Purpose).ToHashSet(), new HashSet<string> { "fit", "backtest: fit" });
    }

    [Smoother("counting", "The mean of five neighbours.")]
    public sealed class Counting : ISmoother
    {
        private static long calls;

        public static long Calls => calls;

        public double[] Smooth(
            ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> weights, double smoothness)
        {
            Interlocked.Increment(ref calls);
            double[] values = y.ToArray();
            return [.. values.Select((_, i) => values[Math.Max(0, i - 2)..Math.Min(values.Length, i + 3)].Average())];
        }
    }
}
