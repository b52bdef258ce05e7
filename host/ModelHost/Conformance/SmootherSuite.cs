using ModelHost.Saving;
using ModelHost.Smoothing;
using static ModelHost.Conformance.Specimens;

namespace ModelHost.Conformance;

/// <summary>The checks of a smoother. Its input is x, y and the weights.</summary>
/// <param name="smoother">The smoother.</param>
/// <param name="fitters">The fitters to try it in, by name.</param>
internal sealed class SmootherSuite(ISmoother smoother, IEnumerable<(string Name, IFitter Fitter)> fitters) : Suite
{
    private const int Count = 240;

    private readonly CompletedSmoother hosted = new(smoother.GetType().Name, smoother, new RandomSource(1));

    protected override IEnumerable<Check> Checks =>
    [
        new("finite with ties", FiniteWithTies),
        new("finite with gaps and outliers", () => OnX([.. X.Select(x => x > 0 ? x + 1e3 : x).SkipLast(1), 1e9])),
        new("finite with three points", () => OnX([0, 1, 3])),
        new("shifts with y", () => Follows(1, 1000, "adding 1000 to y did not add 1000 to the fit")),
        new("scales with y", () => Follows(1.0 / (1 << 30), 0, "scaling y did not scale the fit")),
        new("ignores the units of x", IgnoresUnitsOfX),
        new("heeds the weights", HeedsWeights, Verdict.Noted),
        new("smoother as smoothness rises", SmootherAsSmoothnessRises),
        new("survives saving", SurvivesSaving),
        new("suits the squared loss", FollowsAWildValue, Verdict.Noted),
        .. OptionalChecks(),
        .. FitterChecks(),
    ];

    private double[] X => Input(1)[0];

    private double[] Y => Input(1)[1];

    private double[] Weights => Input(1)[2];

    private double[] Levels =>
        [.. new[] { hosted.Levels[0], hosted.Levels[hosted.Levels.Count / 2], hosted.Levels[^1] }.Distinct()];

    protected override double[][] Input(int seed)
    {
        var random = new RandomSource(seed);
        double[] x = [.. Noise(Count, random).Order()];
        return
        [
            x,
            [.. x.Select(value => Math.Sin(2 * value) + 0.3 * random.NextNormal())],
            [.. x.Select((_, i) => i % 2 == 0 ? 0.5 : 1.5)],
        ];
    }

    protected override double[] Compute(double[][] input, Workers workers)
    {
        (double[] x, double[] y, double[] weights) = (input[0], input[1], input[2]);
        return [.. Levels.SelectMany(level => Verified(smoother.Smooth(x, y, weights, level), x, level))];
    }

    private static double[] Verified(double[]? values, double[] x, double level)
    {
        Expect.That(values?.Length == x.Length, $"returned {values?.Length ?? 0} values for {x.Length} points");
        foreach ((double value, double at) in values!.Zip(x))
        {
            Expect.That(double.IsFinite(value), $"returned {value} at x = {at:G4}, smoothness {level:G3}; is it 0/0?");
        }

        return [.. values!];
    }

    private IEnumerable<Check> OptionalChecks()
    {
        if (smoother is IPreparingSmoother preparing)
        {
            yield return new("the same when prepared", () => SameWhenPrepared(preparing.Prepare(X, Weights)));
        }

        if (smoother is IDifferentiableSmoother differentiable)
        {
            yield return new("gives the slope of its fit", () => GivesSlope(differentiable));
        }

        if (smoother is IStandardErrorSmoother uncertain)
        {
            yield return new("gives sound standard errors", () => GivesErrors(uncertain));
        }

        if (smoother is IBasisSmoother based)
        {
            BasisTrials Trials() => new(based.CreateBasis(X), X);
            yield return new("leaves lines unpenalised", () => Trials().LeavesLinesUnpenalised());
            yield return new("its curve equals its basis", () => Trials().CurveEqualsBasis());
        }
    }

    private IEnumerable<Check> FitterChecks()
    {
        List<FaithfulnessTrials> all = [];
        foreach ((string name, IFitter fitter) in fitters)
        {
            var trials = new FaithfulnessTrials(fitter, smoother);
            if (trials.Applies())
            {
                all.Add(trials);
                yield return new($"fitted as written by {name}", trials.OneTerm);
            }
        }

        if (all.Count > 0)
        {
            yield return new("comes to rest beside another curve", () => all.ForEach(t => t.TwoTerms()), Verdict.Noted);
        }
    }

    // A weighted mean passes all of a wild value on to the fit, spread over its neighbours, and a median next to none.
    private void FollowsAWildValue()
    {
        const double Wild = 1000, LeastShare = 0.1;
        double level = Levels[Levels.Length / 2];
        double[] y = Y;
        y[Count / 2] += Wild;
        double moved = smoother.Smooth(X, y, Weights, level)
            .Zip(smoother.Smooth(X, Y, Weights, level), (after, before) => Math.Abs(after - before))
            .Sum();
        Expect.That(
            moved > LeastShare * Wild,
            $"it resists outliers, but terms and smoothness are chosen by squares. Give its models `loss: huber`");
    }

    private void OnX(double[] x) => Compute(x, Y[..x.Length], [.. x.Select(_ => 1.0)]);

    private void FiniteWithTies()
    {
        OnX([3, 3, 3, 3, 4, 5, 6, 7, 8, 9]);
        OnX(WithTies(X));
        OnX([.. X.Select(x => Math.Max(x, 1))]);
    }

    private void Follows(double scale, double shift, string otherwise)
    {
        double[] moved = Compute(X, Rescaled(Y, scale, shift), Weights);
        Expect.Close(Compute(Input(1)), Rescaled(moved, 1 / scale, -shift / scale), 1e-6, otherwise);
    }

    private void IgnoresUnitsOfX() => Expect.Close(
        Compute(Input(1)),
        Compute(Rescaled(X, 1 << 20, 1 << 24), Y, Weights),
        1e-6,
        "shifting and scaling x changed the fit. Measure windows by the spread of x, or in points");

    private void HeedsWeights() => Expect.That(
        !Compute(Input(1)).SequenceEqual(Compute(X, Y, [.. X.Select(_ => 1.0)])),
        $"the weights change nothing, so a functional coefficient will be noisy wherever its term is near 0");

    private void SmootherAsSmoothnessRises()
    {
        Scatterplot plot = hosted.Prepare(X, Weights);
        double first = plot.DegreesOfFreedom(Y, Levels[0]), last = plot.DegreesOfFreedom(Y, Levels[^1]);
        Expect.That(last <= first, $"the df rose from {first:F1} to {last:F1}. Smoothness 0 is the roughest");
    }

    private void SurvivesSaving()
    {
        double[] fitted = new double[Count];
        Scatterplot plot = hosted.Prepare(X, Weights);
        plot.Smooth(Y, Levels[0], fitted);
        var saved = new PredictorJson(PredictorJson.Save(new Predictor(plot.Interpolate(fitted))), [Target]);
        Curve restored = saved.Read<Predictor>().Curve;
        Expect.Close(fitted, [.. X.Select(restored.Evaluate)], 1e-9, "the saved curve misses the fit");
    }

    // One prepared smoother serves all threads, and must be safe with them too.
    private void SameWhenPrepared(IPreparedSmoother prepared)
    {
        double[] x = X, weights = Weights;
        double[][] ys = [.. Enumerable.Range(0, 8).Select(seed => Input(seed)[1])];
        foreach (double level in Levels)
        {
            double[][] fits = [.. ys.Select(_ => new double[Count])];
            new Workers(4, CancellationToken.None).For(ys.Length, i => prepared.Smooth(ys[i], level, fits[i]));
            foreach ((double[] y, double[] fitted) in ys.Zip(fits))
            {
                Expect.Close(smoother.Smooth(x, y, weights, level), fitted, 1e-8, "the prepared smooth differs");
            }

            if (prepared is ILinearSmoother linear)
            {
                double stated = linear.DegreesOfFreedom(level);
                Expect.Close([Trace(linear, level)], [stated], 0.01, "DegreesOfFreedom is not the trace");
            }
        }
    }

    private static double Trace(ILinearSmoother linear, double level)
    {
        double[] unit = new double[Count], fitted = new double[Count];
        double trace = 0;
        for (int i = 0; i < Count; i++)
        {
            unit[i] = 1;
            linear.Smooth(unit, level, fitted);
            unit[i] = 0;
            trace += fitted[i];
        }

        return trace;
    }

    private void GivesErrors(IStandardErrorSmoother uncertain)
    {
        foreach (double level in Levels)
        {
            if (uncertain.StandardErrors(X, Y, Weights, level) is [_, ..] errors)
            {
                Expect.That(Verified(errors, X, level).Min() >= 0, $"gave a negative one at smoothness {level:G3}");
            }
        }
    }

    // A slope need only be an estimate, so its integral over the middle of x is held loosely to the rise of the fit.
    private void GivesSlope(IDifferentiableSmoother differentiable)
    {
        double[] x = Rescaled(X, 10, 0), y = [.. X.Select(value => value + 0.2 * Math.Sin(value))];
        foreach (double level in Levels)
        {
            double[] fitted = smoother.Smooth(x, y, Weights, level);
            double[] slopes = Verified(differentiable.Differentiate(x, y, Weights, level), x, level);
            double rise = Enumerable.Range(Count / 4, Count / 2).Sum(i => slopes[i] * (x[i + 1] - x[i]));
            Expect.Close(
                [fitted[3 * Count / 4] - fitted[Count / 4]], [rise], 0.1, "the slopes do not add up to the fit's rise");
        }
    }
}
