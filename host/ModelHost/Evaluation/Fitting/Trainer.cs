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

    /// <summary>What made the fit; null for a pool.</summary>
    public ModelFitter? Fitter { get; init; }

    /// <summary>The rows that it was given, after the transforms; null for a pool.</summary>
    public Frame? Data { get; init; }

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
    /// <summary>False when no interval will be drawn from the fits, which spares their refits.</summary>
    public bool ForIntervals { get; init; } = true;

    /// <summary>The last step that a direct model is fitted for, and that calibrated intervals hold out.</summary>
    public int Horizon { get; init; } = 1;

    /// <summary>The fits to this series that other jobs have made, or will want.</summary>
    public FitCache? Cache { get; init; }

    /// <exception cref="ModelException">The model cannot be fitted.</exception>
    public Training Train(ModelPlan plan, Range rows) => plan switch
    {
        FitPlan model => Shared(model, rows, ForIntervals, () => Keeping(
            model, model.Tuning is null ? Complete(model, rows) : new Tuner(this, model, rows).Train())),
        PoolPlan { Options.Intervals: PoolIntervals.Conformal } pool when ForIntervals =>
            new ConformalIntervals(this, pool, rows).Add((this with { ForIntervals = false }).Train(pool, rows)),
        PoolPlan { Options.Intervals: PoolIntervals.Wide } pool when ForIntervals =>
            new WideIntervals(this, pool, rows).Add(new Pooling(this, pool, rows).Train()),
        PoolPlan pool => new Pooling(this, pool, rows).Train(),
        _ => throw new UnreachableException(),
    };

    /// <summary>Fits a model with a variance that is not its own.</summary>
    /// <exception cref="ModelException">It cannot be fitted.</exception>
    public Training TrainWith(Choice variance, FitPlan plan, Range rows)
    {
        Training own = Train(plan, rows);
        if (own.Members[0].Steps.Count > 0)
        {
            throw new ModelException("a direct model takes no variance");
        }

        if (own.Members[0].Replicates.Count > 0)
        {
            return Train(own.Plan! with { Variance = variance }, rows);
        }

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
        bool readsHorizon = forIntervals is not null && plan.Forms.Any(form =>
            form.Strategy == Strategy.Direct
            || (forIntervals is true && form.Intervals is Intervals.Conformal or Intervals.Wide));
        return Cache?.Holds(plan) == true
            ? Cache.Get((plan.Name, first, length, forIntervals, readsHorizon ? Horizon : 0), length, fit)
            : fit();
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
        return new MeanFit(member, fit, fitter, data);
    }

    // Adds to the fit of the mean its variance, its later steps and its intervals.
    private Training Complete(FitPlan plan, Range rows)
    {
        (Member member, FittedModel fit, ModelFitter fitter, Frame data) =
            Shared(plan, rows, null, () => FitMean(plan, rows));
        TransformChain transforms = member.Transforms;
        Intervals intervals = ForIntervals && plan.DrawsNoise() ? plan.Intervals : Intervals.PlugIn;
        member = member with { Uncertainty = fitter.Widening(fit, transforms, intervals, Workers) };
        (string Variable, Finding Finding)[] findings =
        [
            .. from target in Enumerable.Range(0, Series.Data.TargetCount)
               from step in transforms.Steps.Select(made => made[target].Fit.Finding)
               where step is not null
               select (Series.Data.Names[target], step),
        ];
        Training training = WithVariance(member, fit, plan.Variance, fitter) with
        {
            Plan = plan,
            Fitter = fitter,
            Data = data,
            Findings = findings,
            Candidates = [.. findings.Select(TransformChoice), .. IntervalChoices(member)],
        };
        if (plan.Strategy == Strategy.Direct)
        {
            Member[] steps = new DirectFitter(training, intervals, Workers).Fit(Horizon);
            IEnumerable<FittedFactor> factors = member.Factors.Concat(steps[^1].Factors);
            training = training with { Members = [member with { Steps = steps, Factors = [.. factors] }] };
        }

        return intervals switch
        {
            Intervals.Bootstrap => new BootstrapIntervals(this, training).Add(),
            Intervals.Conformal => new ConformalIntervals(this, plan, rows).Add(training),
            Intervals.Wide => new WideIntervals(this, plan, rows).Add(training),
            _ => training,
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

    private sealed record MeanFit(Member Member, FittedModel Fit, ModelFitter Fitter, Frame Data);
}
