using MathNet.Numerics.Statistics;
using ModelHost.Data;
using ModelHost.Studies;

namespace ModelHost.Evaluation;

/// <summary>A mean response.</summary>
/// <param name="Cells">By impulse, then target, then step.</param>
/// <param name="Origins">The histories that it is averaged over.</param>
/// <param name="ExplodedShare">The share of the pairs of paths that were left out.</param>
internal sealed record MeanResponse(double[] Cells, int[] Origins, double ExplodedShare);

/// <summary>
/// One fit's generalised impulse responses (Koop, Pesaran and Potter 1996): from each history, paths are run with and
/// without the shock on the same noise, and their differences are averaged.
/// </summary>
internal sealed class ResponseSimulator
{
    private readonly MemberForecaster forecaster;
    private readonly Innovations innovations;
    private readonly ImpulsePlan plan;
    private readonly Frame data;
    private readonly RandomSource random;

    // Per impulse to a target, what it adds to each target's noise; per impulse to an input, what it adds to that.
    private readonly double[][] impacts;
    private readonly Dictionary<int, double> pulses;

    /// <exception cref="ModelException">A shocked column does not vary.</exception>
    public ResponseSimulator(Member member, TimeSeries series, ImpulsePlan plan, RandomSource random)
    {
        // The bands allow for the error of the estimates, so the paths take the fit as the truth.
        forecaster = (member with { Uncertainty = null }).On(series, series.Observed - 1);
        innovations = new Innovations(member);
        (this.plan, this.random, data) = (plan, random, series.Data);
        impacts = [.. plan.Impulses.Where(HitsTarget).Select(ImpactOf)];
        pulses = plan.Impulses.Index()
            .Where(impulse => !HitsTarget(impulse.Item))
            .ToDictionary(impulse => impulse.Index, impulse => impulse.Item.Size * SpreadOf(impulse.Item.Column));
    }

    private int CellsPerImpulse => data.TargetCount * plan.Steps;

    /// <summary>Averages over those of some origins that have every value that the model reads.</summary>
    /// <exception cref="ModelException">Every path exploded.</exception>
    public MeanResponse Average(int[] origins, int paths, Workers workers)
    {
        Member member = forecaster.Member;
        Differences?[] all = new PluginCall("impulse response", member.Name).Run(member.TimeLimit, workers, limited =>
        {
            var each = new Differences?[origins.Length];
            limited.For(each.Length, i => each[i] = TryFrom(origins[i], paths, new Workers(1, limited.Cancellation)));
            return each;
        });

        Differences[] found = [.. all.OfType<Differences>()];
        double[] pairs = [.. plan.Impulses.Select((_, impulse) => found.Sum(one => (double)one.Pairs[impulse]))];
        if (found.Length > 0 && pairs.Contains(0))
        {
            throw new ModelException($"every path exploded within {plan.Steps} steps: the fitted model is not stable");
        }

        double[] cells = new double[pairs.Length * CellsPerImpulse];
        for (int cell = 0; cell < cells.Length; cell++)
        {
            cells[cell] = found.Sum(one => one.Sums[cell]) / pairs[cell / CellsPerImpulse];
        }

        return new MeanResponse(
            cells, [.. origins.Where((_, i) => all[i] is not null)], 1 - pairs.Average() / found.Length / paths);
    }

    private bool HitsTarget(Impulse impulse) => impulse.Column < data.TargetCount;

    private double[] ImpactOf(Impulse impulse) =>
        Array.ConvertAll(innovations.Impact(impulse.Column, data.Names[impulse.Column]), unit => impulse.Size * unit);

    private double SpreadOf(int input) =>
        data[input].ToArray().Where(double.IsFinite).PopulationStandardDeviation() is > 0 and double spread
            ? spread
            : throw new ModelException($"{data.Names[input]} is constant, so a shock to it has no size");

    private Differences? TryFrom(int origin, int paths, Workers workers)
    {
        // The model would take a category that it never saw for the first one.
        if (forecaster.Member.Factors.Any(factor => factor.FirstUnseen(data, origin, plan.Steps) is not null))
        {
            return null;
        }

        try
        {
            return From(origin, paths, workers);
        }
        catch (MissingValueException)
        {
            return null;
        }
    }

    // One batch holds the paths with no shock and then those of each shock to a target. A shocked input is another
    // future, and so another batch.
    private Differences From(int origin, int paths, Workers workers)
    {
        SimulatedPaths together = Simulate(origin, paths, impacts, pulse: null, workers);
        var differences = new Differences(
            new double[plan.Impulses.Count * CellsPerImpulse], new int[plan.Impulses.Count]);
        int block = 0;
        foreach ((int index, Impulse impulse) in plan.Impulses.Index())
        {
            (SimulatedPaths shocked, int first) = HitsTarget(impulse)
                ? (together, ++block * paths)
                : (Simulate(origin, paths, [], (impulse.Column, pulses[index]), workers), 0);
            int[] sound = [.. Enumerable.Range(0, paths).Where(i => together.IsSound[i] && shocked.IsSound[first + i])];
            differences.Pairs[index] = sound.Length;
            for (int cell = 0; cell < CellsPerImpulse; cell++)
            {
                (int target, int step) = Math.DivRem(cell, plan.Steps);
                ReadOnlySpan<double> with = shocked.Paths[target, step + 1].Span[first..];
                ReadOnlySpan<double> without = together.Paths[target, step + 1].Span;
                foreach (int path in sound)
                {
                    differences.Sums[index * CellsPerImpulse + cell] += with[path] - without[path];
                }
            }
        }

        return differences;
    }

    private SimulatedPaths Simulate(
        int origin, int paths, double[][] added, (int Column, double Change)? pulse, Workers workers)
    {
        RandomSource stream = random.Derive(data.Start + origin);
        int count = paths * (1 + added.Length);
        void FillNoise(int step, double[][] noise)
        {
            innovations.Draw(noise, paths, stream);
            for (int path = paths; step == 1 && path < count; path++)
            {
                for (int target = 0; target < noise.Length; target++)
                {
                    noise[target][path] += added[path / paths - 1][target];
                }
            }
        }

        (SamplePaths drawn, int[] sound) = forecaster.Simulate(
            new DrivenPaths(origin, plan.Steps, count, FillNoise) { Pulse = pulse }, workers);
        bool[] isSound = new bool[count];
        Array.ForEach(sound, path => isSound[path] = true);
        return new SimulatedPaths(drawn, isSound);
    }

    private sealed record SimulatedPaths(SamplePaths Paths, bool[] IsSound);

    /// <summary>Each cell's sum over the pairs of paths from one origin, and the number of pairs per impulse.</summary>
    private sealed record Differences(double[] Sums, int[] Pairs);
}
