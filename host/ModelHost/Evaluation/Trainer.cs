using System.Diagnostics;
using ModelHost.Data;
using ModelHost.Smoothing;
using ModelHost.Studies;
using ModelHost.Transforms;

namespace ModelHost.Evaluation;

/// <summary>A model fitted to some rows.</summary>
/// <param name="Members">What forecasts need.</param>
/// <param name="Fit">The fitter's own result; null for a pool.</param>
/// <param name="Messages">What the user should know of a pool.</param>
internal sealed record Training(IReadOnlyList<Member> Members, FittedModel? Fit, IReadOnlyList<string> Messages);

/// <summary>Fits models to rows of one series. Nothing outside those rows can reach a transform or a fitter.</summary>
internal sealed class Trainer(TimeSeries series, long seed, Workers workers)
{
    /// <exception cref="ModelException">The model cannot be fitted.</exception>
    public Training Train(ModelPlan plan, Range rows) => plan switch
    {
        FitPlan model => Fit(model, rows),
        PoolPlan pool => new Pooling(this, series, seed, workers).Train(pool, rows),
        _ => throw new UnreachableException(),
    };

    private static bool IsWhole(IReadOnlyList<ReadOnlyMemory<double>> columns, Sample sample) =>
        sample.Count > 0
        && columns.Count == sample.Data.TargetCount
        && columns.All(column => column.Length == sample.Count && IsFinite(column.Span));

    private static bool IsFinite(ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            if (!double.IsFinite(value))
            {
                return false;
            }
        }

        return true;
    }

    // A comparison with NaN is false, which passes over the holes.
    private static double Magnitude(ReadOnlySpan<double> values)
    {
        double largest = 0;
        foreach (double value in values)
        {
            largest = Math.Abs(value) > largest ? Math.Abs(value) : largest;
        }

        return largest;
    }

    private FittedModel CallFitter(FitPlan plan, Frame data, int origin, Workers workers)
    {
        // The probes of a smoother's degrees of freedom are common to all models, so that equal fits score alike.
        RandomSource probes = RandomStreams.For(seed, series, plan.Smoother.Name, "probes", origin);
        var selector = new CheckedSelector(plan.Selector);
        var context = new FitContext
        {
            Smoother = new CompletedSmoother(plan.Smoother.Name, plan.Smoother.Instance<ISmoother>(), probes),
            Selector = selector,
            Smoothing = plan.Smoothing.ToCriterion(choice => choice == plan.Selector ? selector : new(choice)),
            Loss = plan.Loss,
            Seasons = CalendarSeasons.Of(series.Time),
            Random = RandomStreams.For(seed, series, plan.Name, "fit", origin),
            Workers = workers,
        };
        FittedModel fit = plan.Fitter.Call((IFitter fitter) => fitter.Fit(new(plan.Specification, data), context));
        (Sample sample, IReadOnlyList<ReadOnlyMemory<double>> residuals) = fit.Residuals;
        return IsWhole(residuals, sample) && IsWhole(fit.Residuals.Shocks, sample)
            ? fit
            : throw new ModelException($"{plan.Fitter.Plugin} did not return one finite residual per target and row");
    }

    private Training Fit(FitPlan plan, Range rows)
    {
        // A value interpolated at the very end was made from rows that lie after it.
        (int first, int length) = rows.GetOffsetAndLength(series.Observed);
        while (length > 1 && series.Interpolated.Contains(first + length - 1))
        {
            length--;
        }

        Frame original = series.Data.Slice(first, length);
        (TransformChain transforms, Frame data) =
            TransformChain.Estimate(plan.Transforms, original, series.Time.Period);
        int origin = first + length - 1;
        FittedModel fit = new PluginCall("fit", plan.Name)
            .Run(plan.TimeLimit, workers, limited => CallFitter(plan, data, origin, limited));
        var member = new Member
        {
            Name = plan.Name,
            Fitter = plan.Fitter,
            Forecaster = plan.Forecaster,
            Transforms = transforms,
            Predictor = fit.Predictor,
            Shocks = fit.Residuals.Shocks,
            Start = original.Start,
            Memory = plan.Needs.Memory,
            TimeLimit = plan.TimeLimit,
            Magnitudes =
                [.. Enumerable.Range(0, data.TargetCount).Select(i => Magnitude(original[i].Span))],
        };
        return new Training([member], fit, []);
    }

    /// <summary>Names the selector when it throws or gives NaN, which a fitter's comparisons would pass over.</summary>
    private sealed class CheckedSelector(Choice choice) : ISelector
    {
        private readonly ISelector selector = choice.Instance<ISelector>();

        public double Score(int count, double residualSumOfSquares, double degreesOfFreedom)
        {
            double score;
            try
            {
                score = selector.Score(count, residualSumOfSquares, degreesOfFreedom);
            }
            catch (Exception fault) when (fault is not ModelException)
            {
                throw choice.Failure(fault);
            }

            return !double.IsNaN(score) || double.IsNaN(residualSumOfSquares + degreesOfFreedom)
                ? score
                : throw new ModelException(FormattableString.Invariant(
                    $"{choice.Plugin} returned NaN for ({count}, {residualSumOfSquares}, {degreesOfFreedom})"));
        }
    }
}
