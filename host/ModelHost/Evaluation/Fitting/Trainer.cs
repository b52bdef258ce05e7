using System.Diagnostics;
using ModelHost.Data;
using ModelHost.Studies;
using ModelHost.Tables;
using ModelHost.Transforms;

namespace ModelHost.Evaluation;

/// <summary>A model fitted to some rows.</summary>
/// <param name="Members">What forecasts need.</param>
/// <param name="Fit">The fitter's result, with all that a variance adds to it; null for a pool.</param>
/// <param name="Messages">What the user should know of a pool, or of tuning.</param>
internal sealed record Training(IReadOnlyList<Member> Members, FittedModel? Fit, IReadOnlyList<string> Messages)
{
    /// <summary>What was fitted, which for a tuned model is the chosen candidate; null for a pool.</summary>
    public FitPlan? Plan { get; init; }

    /// <summary>Per target, the conditional standard deviation of each residual; empty without a variance.</summary>
    public IReadOnlyList<ReadOnlyMemory<double>> Scales { get; init; } = [];

    /// <summary>What the host chose for these rows. The variable is empty where the choice holds for all.</summary>
    public IReadOnlyList<(string Variable, Finding Finding)> Findings { get; init; } = [];

    /// <summary>The rows of choices.csv.</summary>
    public IReadOnlyList<Candidate> Candidates { get; init; } = [];

    /// <summary>Whether it picked among members or tuned candidates, which the user should hear of.</summary>
    public bool IsSelection { get; init; }
}

/// <summary>Fits models to rows of one series. Nothing outside those rows can reach a transform or a fitter.</summary>
internal sealed record Trainer(TimeSeries Series, long Seed, Workers Workers)
{
    /// <summary>False when no interval will be drawn from the fits, which spares their cross-validation.</summary>
    public bool ForIntervals { get; init; } = true;

    /// <summary>The fits to this series that other jobs have made, or will want.</summary>
    public FitCache? Cache { get; init; }

    /// <exception cref="ModelException">The model cannot be fitted.</exception>
    public Training Train(ModelPlan plan, Range rows) => plan switch
    {
        FitPlan model => Shared(model, rows, ForIntervals, () => Keeping(
            model, model.Tuning is null ? Complete(model, rows) : new Tuner(this, model, rows).Train())),
        PoolPlan pool => new Pooling(this, pool, rows).Train(),
        _ => throw new UnreachableException(),
    };

    /// <summary>Fits a model with a variance that is not its own.</summary>
    /// <exception cref="ModelException">It cannot be fitted.</exception>
    public Training TrainWith(Choice variance, FitPlan plan, Range rows)
    {
        Training own = Train(plan, rows);
        (int first, int length) = Usable(rows);
        var fitter = new ModelFitter(own.Plan! with { Variance = variance }, Series, Seed, origin: first + length - 1);
        return WithVariance(own.Members[0] with { Paths = null }, own.Fit!, variance, fitter);
    }

    /// <summary>
    /// Fits a model again without its first rows, on the scale of an earlier fit. It is null if too few rows are left.
    /// </summary>
    public Training? Retrain(FitPlan plan, Training earlier, int skipped)
    {
        Frame data = earlier.Fit!.Residuals.Sample.Data;
        var fitter = new ModelFitter(plan.For(Sample.Complete(data, []).Count), Series, Seed, Series.Observed - 1);
        int left = data.Length - skipped;
        return left > 0 && fitter.TryFitMean(data.Slice(skipped, left), Workers) is { } fit
            ? WithVariance(earlier.Members[0], fit, plan.Variance, fitter)
            : null;
    }

    /// <inheritdoc cref="ModelFitter.StatedDegrees"/>
    public double[]? StatedDegrees(FitPlan plan, Training training) =>
        new ModelFitter(plan, Series, Seed, Series.Observed - 1).StatedDegrees(training.Fit!, Workers);

    // A comparison with NaN is false, which passes over the holes.
    private static double Magnitude(ReadOnlySpan<double> values)
    {
        double largest = 0;
        foreach (double value in values)
        {
            largest = Math.Abs(value) > largest ? Math.Abs(value) : largest;
        }

        // Zeros alone give no scale by which to call a path too large.
        return largest > 0 ? largest : 1;
    }

    private static FitUncertainty Including(TransformChain transforms, FitUncertainty fit, int target) =>
        fit with { DegreesOfFreedom = fit.DegreesOfFreedom + transforms.Steps.Sum(s => s[target].DegreesOfFreedom) };

    private static Candidate TransformChoice((string Variable, Finding Finding) step) =>
        new(ChoiceRow.Transform, $"{step.Finding.Check}={step.Finding.Verdict}", Chosen: true)
        {
            Variable = step.Variable,
            Score = step.Finding.Value,
        };

    // A value interpolated at the very end was made from rows that lie after it.
    private (int First, int Length) Usable(Range rows)
    {
        (int first, int length) = rows.GetOffsetAndLength(Series.Observed);
        while (length > 1 && Series.Interpolated.Contains(first + length - 1))
        {
            length--;
        }

        return (first, length);
    }

    private T Shared<T>(FitPlan plan, Range rows, bool? forIntervals, Func<T> fit)
        where T : class
    {
        (int first, int length) = Usable(rows);
        return Cache?.Holds(plan) == true ? Cache.Get((plan.Name, first, length, forIntervals), length, fit) : fit();
    }

    private Training Keeping(FitPlan plan, Training training) => Cache?.Holds(plan) == true
        ? training with { Members = [training.Members[0] with { Paths = Cache.PathsOn(Series) }] }
        : training;

    private MeanFit FitMean(FitPlan written, Range rows)
    {
        (int first, int length) = Usable(rows);
        Frame original = Series.Data.Slice(first, length);
        if (Series.Observed < written.LeastRows)
        {
            throw new ModelException(Phrase.Of($"it needs {written.LeastRows} rows, and has {Series.Observed}"));
        }

        (TransformChain transforms, Frame data) =
            TransformCall.Estimate(written, original, Series.Time.Period, Workers);
        FitPlan plan = written.RowsPerLag is null ? written : written.For(Sample.Complete(data, []).Count);
        int needed = plan.Needs.Memory + plan.Needs.Rows;
        if (length < needed)
        {
            throw new ModelException(Phrase.Of($"it needs {needed} rows, and has {length}"));
        }

        var fitter = new ModelFitter(plan, Series, Seed, origin: first + length - 1);
        FittedModel fit = fitter.FitMean(data, Workers);
        var member = new Member
        {
            Name = plan.Name,
            Fitter = plan.Fitter,
            Forecaster = plan.Forecaster,
            Transforms = transforms,
            Predictor = fit.Predictor,
            Shocks = fit.Residuals.Shocks,
            Law = plan.Loss == Loss.Squared ? fit.Residuals.Law : ShockLaw.Empirical,
            Factors = fitter.FactorsIn(data),
            Start = original.Start,
            Memory = plan.Needs.Memory,
            TimeLimit = plan.TimeLimit,
            Magnitudes = [.. Enumerable.Range(0, data.TargetCount).Select(i => Magnitude(original[i].Span))],
        };
        return new MeanFit(member, fit, fitter);
    }

    // Adds to the fit of the mean its uncertainty and its variance.
    private Training Complete(FitPlan plan, Range rows)
    {
        (Member member, FittedModel fit, ModelFitter fitter) = Shared(plan, rows, null, () => FitMean(plan, rows));
        TransformChain transforms = member.Transforms;
        if (ForIntervals && plan.Intervals != Intervals.PlugIn)
        {
            IEnumerable<FitUncertainty> uncertainty = fitter.Assess(fit, Workers)
                .Select((own, target) => Including(transforms, own, target))
                .Select(own => plan.Intervals == Intervals.Wide ? own.Widened() : own);
            member = member with { Uncertainty = [.. uncertainty] };
        }

        (string Variable, Finding Finding)[] findings =
        [
            .. from target in Enumerable.Range(0, Series.Data.TargetCount)
               from step in plan.Transforms.Zip(transforms.Steps, (asked, made) => asked.Describe(made[target]))
               where step is not null
               select (Series.Data.Names[target], step),
        ];
        return WithVariance(member, fit, plan.Variance, fitter) with
        {
            Plan = plan,
            Findings = findings,
            Candidates = [.. findings.Select(TransformChoice), .. IntervalChoices(member)],
        };
    }

    private IEnumerable<Candidate> IntervalChoices(Member member) => (member.Uncertainty ?? []).Select((fit, target) =>
        new Candidate(ChoiceRow.Intervals, fit.Source, Chosen: true)
        {
            Variable = Series.Data.Names[target],
            Score = fit.DegreesOfFreedom,
        });

    private Training WithVariance(Member member, FittedModel mean, Choice? variance, ModelFitter fitter)
    {
        if (variance is null)
        {
            return new Training([member], mean, []);
        }

        (FittedVariance[] fits, Residuals residuals) = fitter.FitVariance(MemberVariance.ErrorsOf(mean), Workers);
        member = member with
        {
            Shocks = residuals.Shocks,
            Variance = new MemberVariance(variance, [.. fits.Select(fit => fit.Predictor)]),
        };
        FittedModel whole = mean with
        {
            Residuals = residuals,
            Describe = () =>
            [
                .. mean.Describe().Zip(fits).Select((pair, target) =>
                    member.Variance.Describe(pair.First, pair.Second, residuals.Shocks[target])),
            ],
        };
        return new Training([member], whole, []) { Scales = [.. fits.Select(fit => fit.Scales)] };
    }

    private sealed record MeanFit(Member Member, FittedModel Fit, ModelFitter Fitter);
}
