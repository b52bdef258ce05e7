using ModelHost.Data;
using ModelHost.Studies;
using static System.FormattableString;

namespace ModelHost.Evaluation;

/// <summary>A model's impulse responses in each state, with their bands. A pool's are its members', weighted.</summary>
internal sealed class ImpulseAnalysis
{
    // A state's response is averaged over this many pairs of paths, from a random choice of its histories.
    private const int MostHistories = 500, Pairs = 20_000;

    // A replicate runs far fewer. Only its departure from the model, on the same histories and noise, is used.
    private const int HistoriesPerReplicate = 30, PathsPerReplicate = 32;

    private readonly ForecastingModel model;
    private readonly ImpulsePlan plan;
    private readonly TimeSeries series;
    private readonly RandomSource random;
    private readonly Workers workers;
    private readonly List<string> notes = [];

    private ImpulseAnalysis(ForecastingModel model, ImpulsePlan plan, Workers workers)
    {
        (this.model, this.plan, this.workers) = (model, plan, workers);
        series = model.Series with { Data = model.Series.Data.Slice(0, model.Series.Observed) };

        // Models share their histories and noise, so that they differ by no chance.
        random = new RandomSource(model.Seed).Derive(series.Name).Derive("impulse");
    }

    /// <exception cref="InputException">The options do not suit the model's columns.</exception>
    /// <exception cref="ModelException">A state has too few histories, or every path exploded.</exception>
    public static ImpulseResult Run(ForecastingModel model, ImpulseOptions options, Workers workers)
    {
        if (model.Members.FirstOrDefault(member => member.Steps.Count > 0) is { } direct)
        {
            throw new InputException(new Place("impulse"), ImpulseReader.NotIterated(direct.Name));
        }

        IEnumerable<Lag> factors = model.Members.SelectMany(member => member.Factors).Select(factor => factor.Lag);
        return new ImpulseAnalysis(model, ImpulseReader.Read(options, model.Series, factors), workers).Run();
    }

    private ImpulseResult Run()
    {
        MeanResponse[] estimates = Estimate();
        double[] cells = [.. estimates.SelectMany(estimate => estimate.Cells)];
        Interval[]? bands = plan.Replicates > 0 ? Bands(estimates, cells) : null;
        if (estimates.Max(estimate => estimate.ExplodedShare) is > 0 and double share)
        {
            notes.Add(Invariant($"the impulse responses leave out {100 * share:0.###}% of paths, which exploded"));
        }

        IEnumerable<ImpulseResponse> layout =
            from state in plan.States.Zip(estimates)
            from impulse in plan.Impulses
            from target in series.Data.Names.Take(series.Data.TargetCount)
            from step in Enumerable.Range(0, plan.Steps)
            select new ImpulseResponse
            {
                Variable = target,
                Shock = series.Data.Names[impulse.Column],
                Size = impulse.Size,
                State = state.First.Name,
                Step = step,
                IsCumulative = plan.IsCumulative,
                Histories = state.Second.Origins.Length,
            };
        return new ImpulseResult
        {
            Responses = [.. layout.Select((row, i) => row with { Response = cells[i], Interval95 = bands?[i] })],
            Notes = notes,
        };
    }

    private MeanResponse[] Estimate()
    {
        int[][] origins = [.. plan.States.Select(OriginsOf)];
        MeanResponse[] estimates = Respond(model.Members, origins, count => Pairs / count, workers);
        foreach ((int index, ImpulseState state) in plan.States.Index())
        {
            if (estimates[index].Origins.Length is < ImpulseState.LeastHistories and int complete)
            {
                throw state.TooFew($"{complete} of {origins[index].Length} histories with every value that is read");
            }
        }

        return estimates;
    }

    // In a random order, so that any first few are a fair sample: every twelfth history might be a January.
    private int[] OriginsOf(ImpulseState state)
    {
        // A forecaster starts at the first row that was fitted, though newer data may reach further back.
        long start = model.Members[0].Start;
        int earlier = (int)Math.Clamp(start - series.Data.Start, 0, series.Observed);
        RandomSource order = random.Derive("histories");
        return
        [
            .. state.Origins(series, earlier + model.Members.Max(member => member.LeastHistory), start)
                .OrderBy(_ => order.NextDouble())
                .Take(MostHistories),
        ];
    }

    private MeanResponse[] Respond(
        IReadOnlyList<Member> members, int[][] origins, Func<int, int> paths, Workers threads)
    {
        RandomSource noise = random.Derive("noise");
        ResponseSimulator[] simulators = [.. members.Select(one => new ResponseSimulator(one, series, plan, noise))];
        double total = members.Sum(member => member.Weight);
        return Array.ConvertAll(origins, ofState =>
        {
            MeanResponse[] each = [.. simulators.Select(one => one.Average(ofState, paths(ofState.Length), threads))];
            double Pooled(Func<MeanResponse, double> figure) =>
                each.Zip(members, (response, member) => member.Weight / total * figure(response)).Sum();
            double[] cells = [.. each[0].Cells.Select((_, cell) => Pooled(response => response.Cells[cell]))];
            for (int cell = 0; plan.IsCumulative && cell < cells.Length; cell++)
            {
                cells[cell] += cell % plan.Steps > 0 ? cells[cell - 1] : 0;
            }

            return new MeanResponse(
                cells,
                [.. ofState.Where(origin => each.All(response => response.Origins.Contains(origin)))],
                Pooled(response => response.ExplodedShare));
        });
    }

    // Every refit is run from the observed histories, so a band is for the response in the state as the data have it.
    private Interval[]? Bands(MeanResponse[] estimates, double[] cells)
    {
        int[][] few = [.. estimates.Select(estimate => estimate.Origins.Take(HistoriesPerReplicate).ToArray())];
        double[] Roughly(IReadOnlyList<Member> members, Workers threads)
        {
            MeanResponse[] rough = Respond(members, few, _ => PathsPerReplicate, threads);
            return rough.All(response => response.Origins.Length > 0)
                ? [.. rough.SelectMany(response => response.Cells)]
                : throw new ModelException("the refit reads values that every history lacks");
        }

        try
        {
            Refits<double[]> departures =
                new ResponseBootstrap(model, random.Derive("series"), workers).Run(plan.Replicates, Roughly);
            notes.AddRange(departures.Notes("the bands of the impulse responses"));
            return
            [
                .. cells.Select((estimate, cell) =>
                    ResponseBootstrap.Band(estimate, [.. departures.Results.Select(one => estimate + one[cell])])),
            ];
        }
        catch (Exception fault) when (fault is ModelException or MissingValueException)
        {
            notes.Add($"the impulse responses have no bands: {fault.Message}");
            return null;
        }
    }
}
