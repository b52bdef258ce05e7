using ModelHost.Numerics;

namespace ModelHost.Evaluation;

/// <summary>
/// <c>strategy: direct</c>. It repeats a fit for each later step, on a frame whose <see cref="Frame.Gap"/> moves the
/// lags of the targets back to what was known at the origin.
/// </summary>
/// <param name="training">The fit of the first step.</param>
/// <param name="intervals">What each step's paths allow for.</param>
/// <param name="workers">Threads for the fits.</param>
internal sealed class DirectFitter(Training training, Intervals intervals, Workers workers)
{
    // The rows on which a fit is checked, and how much worse than its residuals its predictions may be there.
    private const int CheckedRows = 200;
    private const double Leeway = 1.05;

    private readonly Member first = training.Members[0];
    private readonly ModelFitter fitter = training.Fitter!;

    /// <summary>A member for each step. Shocks at the same position come from the same origin.</summary>
    /// <exception cref="ModelException">The fitter does not regress on terms, or the rows are too few.</exception>
    public Member[] Fit(int horizon)
    {
        if (first.Predictor is IFilteringPredictor)
        {
            throw NoRegression();
        }

        var steps = new (Member Member, Sample Sample)[horizon];
        workers.For(horizon, gap => steps[gap] = FitStep(gap));

        static IEnumerable<long> Origins(Sample sample) =>
            Enumerable.Range(0, sample.Count).Select(i => sample.TimeOf(i) - sample.Data.Gap);
        HashSet<long> shared = [.. steps.Select(step => Origins(step.Sample)).Aggregate(Enumerable.Intersect)];
        if (shared.Count < 2)
        {
            throw new ModelException($"fewer than 2 origins have all {horizon} steps observed. Shorten the horizon");
        }

        return Array.ConvertAll(steps, step =>
        {
            int[] kept = [.. Origins(step.Sample).Index().Where(o => shared.Contains(o.Item)).Select(o => o.Index)];
            return step.Member.WithShocks((shocks, _) => Array.ConvertAll(kept, i => shocks.Span[i]));
        });
    }

    private (Member Member, Sample Sample) FitStep(int gap)
    {
        Frame data = training.Data!.WithGap(gap);
        FittedModel fit = gap == 0 ? training.Fit! : FitLater(data);
        Member member = first with
        {
            Predictor = fit.Predictor,
            Shocks = fit.Residuals.Shocks,
            Factors = fitter.FactorsIn(data),
            Uncertainty = gap == 0 ? first.Uncertainty : fitter.Widening(fit, first.Transforms, intervals, workers),
        };
        if (intervals == Intervals.Bootstrap)
        {
            member = member.Inflated(fitter.Assess(fit, first.Transforms, workers));
        }

        return (member, fit.Residuals.Sample);
    }

    private FittedModel FitLater(Frame data)
    {
        FittedModel fit;
        try
        {
            int needed = fitter.Needs.Memory + fitter.Needs.Rows + data.Gap;
            fit = data.Length >= needed
                ? fitter.FitMean(data, workers)
                : throw new ModelException($"it needs {needed} rows, and has {data.Length}");
        }
        catch (ModelException fault) when (SystemFaults.LackOfMemory(fault) is null)
        {
            throw new ModelException($"for step {data.Gap + 1} of `strategy: direct`, {fault.Message}", fault);
        }

        return fit.Residuals.Sample.Data.Gap == data.Gap && KeptTheGap(fit) ? fit : throw NoRegression();
    }

    // A fitter that reads the frame's columns itself fits the first step again. Its predictions from the earlier lags
    // are then worse than its residuals claim.
    private bool KeptTheGap(FittedModel fit) =>
        new PluginCall("fit", first.Name).Run(first.TimeLimit, workers, _ => first.Fitter.Guard(() =>
        {
            Sample all = fit.Residuals.Sample;
            Range latest = ^Math.Min(CheckedRows, all.Count)..;
            var rows = new Sample(all.Data, all.Rows[latest].ToArray());
            return fit.Residuals.Values.Index().All(residuals =>
            {
                ReadOnlySpan<double> actual = rows.Response(residuals.Index).Span;
                double[] errors = new double[rows.Count];
                fit.Predictor.Predict(rows, residuals.Index, errors);
                Vectors.AddScaled(errors, -1, actual);
                double claimed = Vectors.SumOfSquares(residuals.Item.Span[latest]);
                return Vectors.SumOfSquares(errors) <= Leeway * claimed + 1e-16 * Vectors.SumOfSquares(actual);
            });
        }));

    private ModelException NoRegression() =>
        new($"{first.Fitter.Plugin} does not regress on terms, and so cannot forecast directly. Remove `strategy`");
}
