using Microsoft.Extensions.DependencyInjection;
using ModelHost;
using ModelHost.Abstractions;

var random = new RandomSource(seed: 1);
double[] y = new double[400];
for (int t = 2; t < y.Length; t++)
{
    y[t] = 1.5 * Math.Sin(1.5 * y[t - 2]) + 0.5 * random.NextNormal();
}

using ServiceProvider services = new ServiceCollection().AddModelHost().BuildServiceProvider();
StudyHost host = services.GetRequiredService<StudyHost>();

TrainedModel model = host.Fit("{fitter: bruto, order: 3}", new SeriesData { Targets = { ["y"] = y } });

foreach (TermSummary term in model.Equations[0].Terms)
{
    Console.WriteLine($"{term.Term}: {term.Form}");
}

foreach (Forecast forecast in model.Forecast(horizon: 3))
{
    Console.WriteLine($"step {forecast.Step}: {forecast.Summary.Median:F2}");
}
