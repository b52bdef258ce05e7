using ModelHost.Data;
using ModelHost.Smoothing;
using ModelHost.Studies;
using ModelHost.Transforms;

namespace ModelHost.Evaluation;

/// <summary>Calls a model's fitter and variance on transformed rows, and checks what they return.</summary>
/// <param name="plan">The model.</param>
/// <param name="series">The series that the rows are from.</param>
/// <param name="seed">The study's seed.</param>
/// <param name="origin">The last of the rows.</param>
internal sealed class ModelFitter(FitPlan plan, TimeSeries series, long seed, int origin)
{
    public DataNeeds Needs => plan.Needs;

    /// <summary>The model's form on these rows, and every term that it may read, options included.</summary>
    public (Specification Form, Term[] Terms) TermsIn(Frame data)
    {
        FitPlan own = PlanFor(data);
        return (own.Specification, [.. own.Specification.AllTerms.Concat(own.Terms).DistinctBy(term => term.Name)]);
    }

    /// <summary>The categories that a fit to these rows sees.</summary>
    public IReadOnlyList<FittedFactor> FactorsIn(Frame data) => SeriesTerms.FactorsOf(plan, series, data);

    public FittedModel FitMean(Frame data, Workers workers) =>
        Call("fit", workers, limited => FitMean(data, "fit", limited));

    /// <summary>The same, but null if the fitter refuses these rows.</summary>
    public FittedModel? TryFitMean(Frame data, Workers workers) =>
        Call("fit to the shared rows", workers, limited => Try(() => FitMean(data, "fit", limited)));

    public (FittedVariance[] Fits, Residuals Standardized) FitVariance(Residuals residuals, Workers workers) =>
        Call("fit of the variance", workers, limited => MemberVariance.Fit(
            PlanFor(residuals.Sample.Data).Variance!, residuals, Context("variance", Loss.Squared, limited)));

    /// <summary>What widens a fit's paths, for each target; null if its intervals are made in another way.</summary>
    public FitUncertainty[]? Widening(FittedModel fit, TransformChain transforms, Intervals kind, Workers workers) =>
        kind is Intervals.Adjusted or Intervals.Wide ? Assess(fit, transforms, workers) : null;

    /// <summary>What a fit and its transforms spent on each target.</summary>
    public FitUncertainty[] Assess(FittedModel fit, TransformChain transforms, Workers workers)
    {
        Specification form = PlanFor(fit.Residuals.Sample.Data).Specification;
        int candidates = plan.Regresses() ? form.AllTerms.Count + (form.Intercept ? 1 : 0) : 0;
        var again = new ModelFitter(plan.Repeating(fit), series, seed, origin);
        FitUncertainty[] own = new Optimism(fit, workers).Assess(
            candidates,
            StatedDegrees(fit, workers),
            (rest, held) => Call("cross-validation", workers, limited => again.TryPredict(rest, held, limited)));
        return
        [
            .. own.Select((one, target) => one with
            {
                DegreesOfFreedom = one.DegreesOfFreedom + transforms.Steps.Sum(step => step[target].DegreesOfFreedom),
            }),
        ];
    }

    /// <summary>Each target's degrees of freedom, or null if the fitter states none.</summary>
    public double[]? StatedDegrees(FittedModel fit, Workers workers)
    {
        if (fit.DegreesOfFreedomOf is not { } degreesOf)
        {
            return null;
        }

        double[] stated = Call("count of degrees of freedom", workers, _ =>
            plan.Fitter.Guard(() => Enumerable.Range(0, fit.Residuals.Values.Count).Select(degreesOf).ToArray()));
        return Finite.IndexOfFault(stated) < 0
            ? stated
            : throw new ModelException($"{plan.Fitter.Plugin} did not state finite degrees of freedom for each target");
    }

    private static bool IsWhole(IReadOnlyList<ReadOnlyMemory<double>> columns, Sample sample) =>
        sample.Count > 0
        && columns.Count == sample.Data.TargetCount
        && columns.All(column => column.Length == sample.Count && Finite.IndexOfFault(column.Span) < 0);

    // With some rows left out, the rest may be too few for the model.
    private static T? Try<T>(Func<T> fit)
        where T : class
    {
        try
        {
            return fit();
        }
        catch (ModelException fault) when (SystemFaults.LackOfMemory(fault) is null)
        {
            return null;
        }
    }

    private T Call<T>(string action, Workers workers, Func<Workers, T> code) =>
        new PluginCall(action, plan.Name).Run(plan.TimeLimit, workers, code);

    private double[][]? TryPredict(Frame rest, Sample held, Workers workers) => Try(() =>
    {
        string purpose = FormattableString.Invariant($"fit without row {held.Rows[0]}");
        IPredictor predictor = FitMean(rest, purpose, workers).Predictor;
        return plan.Fitter.Guard(() => Enumerable.Range(0, rest.TargetCount).Select(target =>
        {
            double[] means = new double[held.Count];
            predictor.Predict(held, target, means);
            return means;
        }).ToArray());
    });

    private FitPlan PlanFor(Frame data) => SeriesTerms.SpellOut(plan, series, data);

    private FittedModel FitMean(Frame data, string purpose, Workers workers)
    {
        FitPlan own = PlanFor(data);
        var family = own.Specification.Family as CheckedFamily;
        if (family?.FindFault(data) is (_, string fault))
        {
            throw new ModelException(fault);
        }

        FittedModel fit = Checked(own.Fitter.Call((IFitter fitter) =>
        {
            // Reading the study could not count the seasons and categories, and a fitter relies on its needs being met.
            if (!ReferenceEquals(own, plan) && fitter.Needs(own.Specification) is var (memory, rows)
                && data.Length < memory + rows)
            {
                throw new ModelException(
                    $"with its seasons and categories it needs {memory + rows} rows, and has {data.Length}");
            }

            Specification hosted = own.Specification with
            {
                Terms = [.. own.Specification.Terms.Select(term => (term as MappedTerm)?.Hosting(Host) ?? term)],
            };
            return (plan.Refitter ?? fitter).Fit(new Design(hosted, data), Context(purpose, plan.Loss, workers));
        }));
        fit = fit with { Predictor = OffsetPredictor.Of(fit.Predictor, own.Specification.Offset) };
        RandomSource random = RandomStreams.For(seed, series, plan.Name, "quantile residuals", origin);
        return family is null ? fit : own.Fitter.Guard(() => FamilyFit.Complete(fit, family, random, workers));
    }

    private FittedModel Checked(FittedModel fit)
    {
        (Sample sample, IReadOnlyList<ReadOnlyMemory<double>> residuals) = fit.Residuals;
        return IsWhole(residuals, sample) && IsWhole(fit.Residuals.Shocks, sample)
            ? fit
            : throw new ModelException($"{plan.Fitter.Plugin} did not return one finite residual per target and row");
    }

    private HostedSmoother Host(Choice choice)
    {
        // The probes of a smoother's degrees of freedom are common to all models, so that equal fits score alike.
        RandomSource probes = RandomStreams.For(seed, series, choice.Name, "probes", origin);
        var smoother = new CompletedSmoother(choice.Name, choice.Instance<ISmoother>(), probes);
        return plan.Smoothness is double level ? new FixedSmoothness(smoother, level) : smoother;
    }

    private FitContext Context(string purpose, Loss loss, Workers workers)
    {
        var selector = new CheckedSelector(plan.Selector);
        return new FitContext
        {
            Smoother = Host(plan.Smoother),
            Selector = selector,
            Smoothing = plan.Smoothing.ToCriterion(choice => choice == plan.Selector ? selector : new(choice)),
            Loss = loss,
            Seasons = CalendarSeasons.Of(series.Time),
            Random = RandomStreams.For(seed, series, plan.Name, purpose, origin),
            Workers = workers,
        };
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
