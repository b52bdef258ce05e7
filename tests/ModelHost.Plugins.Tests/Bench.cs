using ModelHost.Expressions;
using ModelHost.Saving;
using ModelHost.Selectors;
using ModelHost.Smoothing;

namespace ModelHost.Plugins.Tests;

/// <summary>A workbench that gives a plugin what the host would, without a study.</summary>
internal static class Bench
{
    /// <summary>A frame whose first <paramref name="targets"/> columns are the targets.</summary>
    public static Frame Frame(int targets, params (string Name, double[] Values)[] columns) =>
        new([.. columns.Select(c => c.Name)], targets, [.. columns.Select(c => (ReadOnlyMemory<double>)c.Values)]);

    /// <summary>A frame of one target, y.</summary>
    public static Frame Frame(double[] y) => Frame(1, ("y", y));

    public static IReadOnlyList<Term> Terms(Frame data, params string[] terms) =>
        [.. terms.SelectMany(term => ExpressionTerm.Parse(term, data.Names))];

    public static Design Design(Frame data, IntRange order, params string[] terms) => new(
        new Specification
        {
            Targets = [.. data.Names.Take(data.TargetCount)],
            Inputs = [.. data.Names.Skip(data.TargetCount)],
            Orders = order,
            Terms = Terms(data, terms),
        },
        data);

    public static FitContext Context(
        ISmoother smoother = null,
        ISelector selector = null,
        int threads = 1,
        SmoothingCriterion smoothing = null,
        Loss loss = Loss.Squared,
        double[] seasons = null) =>
        new()
        {
            Smoother = new CompletedSmoother(smoother?.GetType().Name ?? "none", smoother, new RandomSource(1)),
            Selector = selector ?? new Bic(),
            Smoothing = smoothing,
            Loss = loss,
            Seasons = seasons ?? [],
            Random = new RandomSource(2),
            Workers = new Workers(threads, CancellationToken.None),
        };

    /// <summary>
    /// Simulates y[t] = mean(y, t) + N(0, sd²) from zeros, after 200 rows of burn-in. Lags reach back 20.
    /// </summary>
    public static double[] Simulate(int length, long seed, Func<double[], int, double> mean, double sd = 1)
    {
        var random = new RandomSource(seed);
        double[] y = new double[length + 200];
        for (int t = 20; t < y.Length; t++)
        {
            y[t] = mean(y, t) + sd * random.NextNormal();
        }

        return y[200..];
    }

    public static ForecastRequest Request(FittedModel model, Frame past, int horizon) => new()
    {
        Predictor = model.Predictor is IFilteringPredictor filtering ? filtering.Filter(past) : model.Predictor,
        Shocks = model.Residuals.Shocks,
        Past = past,
        Horizon = horizon,
        Random = new RandomSource(3),
    };

    /// <summary>The noise-free forecast of one target from the end of the frame.</summary>
    public static double[] Skeleton(FittedModel model, Frame past, int horizon, int target = 0)
    {
        var simulation = new Simulation(Request(model, past, horizon), 1);
        while (simulation.Step <= horizon)
        {
            simulation.Advance(null);
        }

        return [.. Enumerable.Range(1, horizon).Select(step => simulation.Paths[target, step].Span[0])];
    }

    /// <summary>The model with its predictor saved to JSON and loaded again.</summary>
    public static FittedModel Reloaded(IFitter fitter, FittedModel model) => model with
    {
        Predictor = fitter.Load(
            new PredictorJson(PredictorJson.Save(model.Predictor), model.Residuals.Sample.Data.Names)),
    };
}
