using ModelHost.Numerics;

namespace ModelHost.Evaluation;

/// <summary>
/// Draws the paths of a direct model. Its forecaster is asked for one step of a wider series, which has a target for
/// each real target and step. So any forecaster draws an origin's errors at all steps together.
/// </summary>
internal sealed class DirectPaths(Member member)
{
    private readonly PathWidening[] widenings = [.. member.Steps.Select(step => new PathWidening(step))];

    /// <param name="request">What an iterated model's forecaster would be asked.</param>
    /// <param name="forecast">Runs the forecaster, and checks its paths.</param>
    public SamplePaths Draw(ForecastRequest request, Func<ForecastRequest, SamplePaths> forecast)
    {
        (Frame past, int horizon) = (request.Past, request.Horizon);
        (int Target, int Gap)[] cells =
            [.. Enumerable.Range(0, past.TargetCount * horizon).Select(cell => Math.DivRem(cell, horizon))];
        string[] names = [.. cells.Select(cell => $"{past.Names[cell.Target]} at step {cell.Gap + 1}")];
        SamplePaths wide = forecast(new ForecastRequest
        {
            Predictor = new EveryStep(member, widenings, request),
            Shocks = [.. cells.Select(cell => member.Steps[cell.Gap].Shocks[cell.Target])],
            Law = request.Law,
            Past = new Frame(names, cells.Length, [.. cells.Select(cell => past[cell.Target])])
            {
                Start = past.Start,
                TimeLabel = past.TimeLabel,
            },
            Horizon = 1,
            MostPaths = request.MostPaths,
            Random = request.Random,
            Workers = request.Workers,
        });

        var paths = new SamplePaths(past.TargetCount, horizon, wide.Count);
        foreach ((int index, (int target, int gap)) in cells.Index())
        {
            wide[index, 1].CopyTo(paths[target, gap + 1]);
        }

        foreach (KeyValuePair<string, int> events in wide.Events)
        {
            paths.Events.Add(events);
        }

        return paths;
    }

    /// <summary>The predictor of the wider series.</summary>
    private sealed class EveryStep(Member member, PathWidening[] widenings, ForecastRequest request) : INoisePredictor
    {
        public void Predict(Histories histories, int target, Span<double> means)
        {
            (int own, int gap) = Math.DivRem(target, request.Horizon);
            member.Steps[gap].Predictor.Predict(new Simulation(At(gap), within: histories), own, means);
        }

        public void Respond(Histories histories, int target, ReadOnlySpan<double> shocks, Span<double> values)
        {
            (int own, int gap) = Math.DivRem(target, request.Horizon);
            Member step = member.Steps[gap];
            new NoisePredictor(step.Predictor, step, widenings[gap], pastErrors: [])
                .Respond(new Simulation(At(gap), within: histories), own, shocks, values);

            double[] errors = ErrorsOfEstimates(gap, own);
            for (int path = 0; path < values.Length && errors.Length > 0; path++)
            {
                values[path] += errors[path % errors.Length];
            }
        }

        // How the forecasts of a bootstrap's refits scatter about their mean.
        private double[] ErrorsOfEstimates(int gap, int target)
        {
            IReadOnlyList<Member> refits = member.Steps[gap].Replicates;
            double[] means = new double[refits.Count];
            var origin = new Simulation(At(gap), count: 1);
            for (int i = 0; i < means.Length; i++)
            {
                refits[i].Predictor.Predict(origin, target, means.AsSpan(i, 1));
            }

            double centre = Vectors.Mean(means);
            return Array.ConvertAll(means, mean => mean - centre);
        }

        private ForecastRequest At(int gap) => new()
        {
            Predictor = member.Steps[gap].Predictor,
            Shocks = member.Steps[gap].Shocks,
            Past = request.Past.WithGap(gap),
            FutureInputs = request.FutureInputs,
            Horizon = 1,
            Random = request.Random,
        };
    }
}
