using ModelHost.Data;

namespace ModelHost.Evaluation;

/// <summary>A member set on a series. It shows the forecaster nothing after the origin but the known inputs.</summary>
internal sealed class MemberForecaster
{
    private readonly TimeSeries series;
    private readonly IReadOnlyList<Frame> stages;
    private readonly int first;

    public MemberForecaster(Member member, TimeSeries series, int lastOrigin)
    {
        Member = member;
        this.series = series;
        first = (int)Math.Clamp(member.Start - series.Data.Start, 0, Math.Max(0, lastOrigin - member.Memory));
        stages = member.Transforms.Stages(series.Data.Slice(first, lastOrigin + 1 - first));
    }

    public Member Member { get; }

    public ForecastRequest Request(int origin, int horizon, RandomSource random, Workers workers)
    {
        Frame past = stages[^1].Slice(0, origin + 1 - first);
        IEnumerable<int> inputs = Enumerable.Range(past.TargetCount, past.Names.Count - past.TargetCount);
        return new ForecastRequest
        {
            Predictor = Member.Predictor is IFilteringPredictor filtering
                ? Member.Fitter.Guard(() => filtering.Filter(past))
                : Member.Predictor,
            Shocks = Member.Shocks,
            Past = past,
            FutureInputs = [.. inputs.Select(column => series.Data[column][(origin + 1)..])],
            Horizon = horizon,
            Random = random,
            Workers = workers,
        };
    }

    /// <summary>Draws paths on the original scale.</summary>
    /// <returns>The paths, and the positions of those that did not explode.</returns>
    public (SamplePaths Paths, int[] Sound) Draw(int origin, int horizon, long seed, Workers workers)
    {
        RandomSource random = RandomStreams.For(seed, series, Member.Name, "forecast", origin);
        SamplePaths paths = new PluginCall("forecast", Member.Name).Run(Member.TimeLimit, workers, limited =>
        {
            ForecastRequest request = Request(origin, horizon, random, limited);
            return Member.Forecaster.Call((IForecaster forecaster) => forecaster.Forecast(request));
        });
        if (paths.Horizon != horizon || paths.TargetCount != series.Data.TargetCount || paths.Count == 0)
        {
            throw new ModelException(
                $"{Member.Forecaster.Plugin} returned {paths.Count} paths of {paths.Horizon} steps and "
                + $"{paths.TargetCount} targets, for {horizon} steps and {series.Data.TargetCount} targets");
        }

        Member.Transforms.Invert(paths, stages, origin - first);
        return (paths, SoundPaths(paths, origin));
    }

    /// <summary>Each target's conditional mean one step past the last origin, on the modelling scale.</summary>
    /// <exception cref="MissingValueException">The predictor reads a value that the series lacks.</exception>
    public double[] NextMeans()
    {
        // Nothing is drawn, so any stream will do.
        ForecastRequest request = Request(first + stages[^1].Length - 1, 1, new RandomSource(0), Workers.Serial);
        var simulation = new Simulation(request, count: 1);
        double[] means = Member.Fitter.Guard(() =>
        {
            simulation.Advance(shocks: null, Extrapolation.Extend);
            return Enumerable.Range(0, request.Past.TargetCount).Select(i => simulation.Paths[i, 1].Span[0]).ToArray();
        });
        return means.All(double.IsFinite)
            ? means
            : throw new ModelException($"{Member.Fitter.Plugin} predicted a mean that is not finite");
    }

    private int[] SoundPaths(SamplePaths paths, int origin)
    {
        bool[] exploded = new bool[paths.Count];
        for (int target = 0; target < paths.TargetCount; target++)
        {
            double latest = Math.Abs(series.Data[target].Span[origin]);
            double bound = Member.ExplosionFactor * double.MaxNumber(Member.Magnitudes[target], latest);
            for (int step = 1; step <= paths.Horizon; step++)
            {
                ReadOnlySpan<double> values = paths[target, step].Span;
                for (int path = 0; path < values.Length; path++)
                {
                    exploded[path] |= !(Math.Abs(values[path]) <= bound);
                }
            }
        }

        return [.. Enumerable.Range(0, paths.Count).Where(path => !exploded[path])];
    }
}
