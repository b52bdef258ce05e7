using System.Numerics;
using System.Runtime.InteropServices;
using ModelHost.Data;
using ModelHost.Studies;

namespace ModelHost.Evaluation;

/// <summary>A member set on a series. It shows the forecaster nothing after the origin but the known inputs.</summary>
internal sealed class MemberForecaster
{
    // A mean of differences, or a refit, is wrecked by far less than a forecast's quantiles are.
    private const double StrayFactor = 100;

    private readonly TimeSeries series;
    private readonly Lazy<double[]> modelledMagnitudes;
    private readonly IReadOnlyList<Frame> stages;
    private readonly int first;
    private readonly PathWidening widening;
    private readonly PastErrors? errors;
    private readonly DirectPaths? direct;
    private readonly Lazy<ReplicatePaths?> replicates;

    public MemberForecaster(Member member, TimeSeries series, int lastOrigin)
    {
        Member = member;
        this.series = series;
        first = (int)Math.Clamp(member.Start - series.Data.Start, 0, Math.Max(0, lastOrigin - member.Memory));
        stages = member.Transforms.Stages(series.Data.Slice(first, lastOrigin + 1 - first));
        widening = new PathWidening(member);
        direct = member.Steps.Count > 0 ? new DirectPaths(member) : null;
        replicates = new(() => member.Replicates.Count > 0 ? new ReplicatePaths(member, series, lastOrigin) : null);
        double Largest(int target) => stages[^1][target].ToArray().Select(Math.Abs).Aggregate(0.0, double.MaxNumber);
        modelledMagnitudes = new(() => [.. Enumerable.Range(0, series.Data.TargetCount).Select(Largest)]);
        errors = member.Variance is { } variance
            ? new PastErrors(variance.Memory, stages[^1], row => MeansAfter(first + row - 1))
            : null;
    }

    public Member Member { get; }

    /// <summary>A request for paths with no noise.</summary>
    public ForecastRequest Request(int origin, int horizon, RandomSource random, Workers workers) =>
        Request(origin, horizon, random, workers, withNoise: false);

    /// <summary>Draws paths on the original scale.</summary>
    /// <returns>The paths, and the positions of those that did not explode.</returns>
    public (SamplePaths Paths, int[] Sound) Draw(int origin, int horizon, long seed, Workers workers) =>
        Member.Paths?.Get(series, origin, horizon, seed, () => DrawAnew(origin, horizon, seed, workers))
        ?? DrawAnew(origin, horizon, seed, workers);

    /// <summary>The paths of this very fit, not of its refits, on the original scale.</summary>
    public SamplePaths DrawOwn(int origin, int horizon, RandomSource random, int? mostPaths, Workers workers)
    {
        SamplePaths paths = new PluginCall("forecast", Member.Name).Run(Member.TimeLimit, workers, limited =>
        {
            ForecastRequest request = Request(origin, horizon, random, limited, withNoise: true, mostPaths: mostPaths);
            return direct?.Draw(request, CallForecaster) ?? CallForecaster(request);
        });

        // An outside forecaster is told of the law, but its paths may leave the skeleton by design.
        bool isSymmetric = Member.Law == ShockLaw.Symmetric && !Member.Forecaster.IsOutside && direct is null;
        if (isSymmetric)
        {
            SymmetricPaths.Mirror(paths, Skeleton(origin, horizon));
        }

        Member.Transforms.Invert(paths, stages, origin - first);
        if (isSymmetric)
        {
            int latest = Math.Min(Member.Memory, origin + 1);
            SymmetricPaths.Restore(paths, series.Data.Slice(origin + 1 - latest, latest));
        }

        return paths;
    }

    /// <summary>
    /// Runs paths on the caller's noise, with no forecaster, and gives them as <see cref="Draw"/> does. Beyond its data
    /// a curve follows its average slope, since clamping would swallow part of a large shock.
    /// </summary>
    public (SamplePaths Paths, int[] Sound) Simulate(DrivenPaths wanted, Workers workers)
    {
        (int origin, int horizon, int count, _) = wanted;
        var simulation = new Simulation(
            Request(origin, horizon, new RandomSource(0), workers, withNoise: true, wanted.Pulse), count);
        double[][] noise = [.. Member.Shocks.Select(_ => new double[count])];
        SamplePaths paths = Member.Fitter.Guard(() =>
        {
            for (int step = 1; step <= horizon; step++)
            {
                wanted.FillNoise(step, noise);
                simulation.Advance(noise, Extrapolation.Trend);
            }

            return simulation.Paths;
        });

        // A logarithm that has exploded downwards would come back as a harmless 0. A drift is no explosion.
        double reach = StrayFactor * Math.Max(1, (double)horizon / stages[^1].Length);
        int[] near = PathsWithin(paths, target => reach * modelledMagnitudes.Value[target]);
        Member.Transforms.Invert(paths, stages, origin - first);
        int[] sound = SoundPaths(paths, origin);
        return (paths, near.Length == count ? sound : [.. sound.Intersect(near)]);
    }

    /// <summary>Each target's conditional mean one step past the last origin, on the modelling scale.</summary>
    /// <exception cref="MissingValueException">The predictor reads a value that the series lacks.</exception>
    public double[] NextMeans()
    {
        int origin = first + stages[^1].Length - 1;
        RefuseUnseenCategories(origin, horizon: 1);
        double[] means = MeansAfter(origin);
        return means.All(double.IsFinite)
            ? means
            : throw new ModelException($"{Member.Fitter.Plugin} predicted a mean that is not finite");
    }

    private static int[] PathsWithin(SamplePaths paths, Func<int, double> boundOf)
    {
        bool[] exploded = new bool[paths.Count];
        for (int target = 0; target < paths.TargetCount; target++)
        {
            double bound = boundOf(target);
            for (int step = 1; step <= paths.Horizon; step++)
            {
                ReadOnlySpan<double> values = paths[target, step].Span;
                for (int path = LeadingWithin(values, bound); path < values.Length; path++)
                {
                    exploded[path] |= !(Math.Abs(values[path]) <= bound);
                }
            }
        }

        IEnumerable<int> all = Enumerable.Range(0, paths.Count);
        return exploded.Contains(true) ? [.. all.Where(path => !exploded[path])] : all.ToArray();
    }

    // How many values, in whole blocks from the start, lie within a bound. That is nearly always all of them.
    private static int LeadingWithin(ReadOnlySpan<double> values, double bound)
    {
        ReadOnlySpan<Vector<double>> blocks = MemoryMarshal.Cast<double, Vector<double>>(values);
        int count = 0;
        while (count < blocks.Length && Vector.LessThanOrEqualAll(Vector.Abs(blocks[count]), new(bound)))
        {
            count++;
        }

        return count * Vector<double>.Count;
    }

    private (SamplePaths Paths, int[] Sound) DrawAnew(int origin, int horizon, long seed, Workers workers)
    {
        RefuseUnseenCategories(origin, horizon);
        RandomSource random = RandomStreams.For(seed, series, Member.Name, "forecast", origin);
        SamplePaths paths = replicates.Value?.Draw(origin, horizon, random, workers)
            ?? DrawOwn(origin, horizon, random, Member.MostPaths, workers);
        return (paths, SoundPaths(paths, origin));
    }

    private SamplePaths CallForecaster(ForecastRequest request)
    {
        SamplePaths paths = Member.Forecaster.Call((IForecaster forecaster) => forecaster.Forecast(request));
        if (Member.Variance is not null && paths.Count > 1 && request.Noise is NoisePredictor { IsUsed: false })
        {
            throw new ModelException(
                $"{Member.Forecaster.Plugin} drew its paths without the request's Noise, and so without the "
                + "variance. Use another forecaster, or remove `variance`");
        }

        (int horizon, int targets) = (request.Horizon, request.Past.TargetCount);
        return paths.Horizon == horizon && paths.TargetCount == targets && paths.Count > 0
            ? paths
            : throw new ModelException(
                $"{Member.Forecaster.Plugin} returned {paths.Count} paths of {paths.Horizon} steps and "
                + $"{paths.TargetCount} targets, for {horizon} steps and {targets} targets");
    }

    private ForecastRequest Request(
        int origin,
        int horizon,
        RandomSource random,
        Workers workers,
        bool withNoise,
        (int Column, double Change)? pulse = null,
        int? mostPaths = null)
    {
        ReadOnlyMemory<double> Future(int column)
        {
            ReadOnlyMemory<double> given = series.Data[column][(origin + 1)..];
            return pulse is var (changed, change) && changed == column
                ? (double[])[given.Span[0] + change, .. given.Span[1..Math.Min(horizon, given.Length)]]
                : given;
        }

        Frame past = stages[^1].Slice(0, origin + 1 - first);
        int latest = Math.Min(Member.Memory, past.Length);
        IEnumerable<int> inputs = Enumerable.Range(past.TargetCount, past.Names.Count - past.TargetCount);
        IPredictor mean = Member.Predictor is IFilteringPredictor filtering
            ? Member.Fitter.Guard(() => filtering.Filter(past))
            : Member.Predictor;
        mean = Member.Correction is { } correction ? new CorrectedPredictor(mean, correction) : mean;
        return new ForecastRequest
        {
            Predictor = mean,
            Noise = withNoise ? NoiseOf(mean, origin) : null,
            Shocks = Member.Shocks,
            Law = Member.Law,
            LagRanges = Member.Family?.LagRanges(past.Slice(past.Length - latest, latest)) ?? [],
            Past = past,
            FutureInputs = [.. inputs.Select(Future)],
            Horizon = horizon,
            MostPaths = mostPaths,
            Random = random,
            Workers = workers,
        };
    }

    private void RefuseUnseenCategories(int origin, int horizon)
    {
        foreach (FittedFactor factor in Member.Factors)
        {
            factor.RefuseUnseen(series, origin, horizon);
        }
    }

    private NoisePredictor? NoiseOf(IPredictor mean, int origin) => Member is { Variance: null, Uncertainty: null }
        ? null
        : new NoisePredictor(mean, Member, widening, errors?.UpTo(origin - first) ?? []);

    private double[] MeansAfter(int origin)
    {
        SamplePaths next = Skeleton(origin, horizon: 1);
        return [.. Enumerable.Range(0, next.TargetCount).Select(target => next[target, 1].Span[0])];
    }

    private SamplePaths Skeleton(int origin, int horizon)
    {
        // Nothing is drawn, so any stream will do.
        var simulation = new Simulation(Request(origin, horizon, new RandomSource(0), Workers.Serial), count: 1);
        return Member.Fitter.Guard(() =>
        {
            while (simulation.Step <= horizon)
            {
                simulation.Advance(shocks: null, Extrapolation.Extend);
            }

            return simulation.Paths;
        });
    }

    private int[] SoundPaths(SamplePaths paths, int origin) => PathsWithin(paths, target =>
        Member.ExplosionFactor
        * double.MaxNumber(Member.Magnitudes[target], Math.Abs(series.Data[target].Span[origin])));
}
