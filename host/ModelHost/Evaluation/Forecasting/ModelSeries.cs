using ModelHost.Data;

namespace ModelHost.Evaluation;

/// <summary>
/// Series that carry a fitted model on from the end of its data, on its resampled shocks. They take the fit as the
/// truth, so nothing widens them.
/// </summary>
internal sealed class ModelSeries(ForecastingModel model, long seed, Workers workers)
{
    private readonly (MemberForecaster Forecaster, Innovations Noise)[] members =
    [
        .. model.Members.Select(member =>
            ((member with { Uncertainty = null }).On(model.Series, model.Series.Observed - 1),
                new Innovations(member))),
    ];

    private TimeSeries Past => model.Series;

    /// <summary>The targets and then the known inputs of one replicate, which no other replicate bears on.</summary>
    /// <exception cref="ModelException">A known input is missing, or the series explodes.</exception>
    public ReadOnlyMemory<double>[] Draw(int replicate, int length)
    {
        RandomSource random = new RandomSource(seed).Derive("simulate").Derive(replicate);
        (MemberForecaster forecaster, Innovations innovations) = Choose(random.NextDouble());
        try
        {
            (SamplePaths paths, int[] sound) = forecaster.Simulate(
                new DrivenPaths(Past.Observed - 1, length, 1, (_, noise) => innovations.Draw(noise, 1, random)),
                workers);
            double[][] targets =
            [
                .. Enumerable.Range(0, paths.TargetCount).Select(target =>
                    Enumerable.Range(1, length).Select(step => paths[target, step].Span[0]).ToArray()),
            ];
            return sound.Length > 0
                ? [.. targets, .. Inputs(length)]
                : throw Explosion(forecaster.Member, targets, replicate);
        }
        catch (MissingValueException fault)
        {
            throw new ModelException(fault.Message, fault);
        }
    }

    private static ModelException Explosion(Member member, double[][] targets, int replicate)
    {
        int row = Enumerable.Range(0, targets[0].Length).FirstOrDefault(row => targets.Index().Any(target =>
            !(Math.Abs(target.Item[row]) <= Member.ExplosionFactor * member.Magnitudes[target.Index])));
        return new ModelException(
            $"model {member.Name} explodes at row {row + 1} of replicate {replicate}, so it is not stable");
    }

    private IEnumerable<ReadOnlyMemory<double>> Inputs(int length) =>
        from column in Enumerable.Range(0, Past.Data.Names.Count).Skip(Past.Data.TargetCount)
        select Past.Data[column].Slice(Past.Observed, Math.Min(length, Past.Data.Length - Past.Observed));

    // A pool's series comes from one member, drawn by weight.
    private (MemberForecaster, Innovations) Choose(double uniform)
    {
        double left = uniform * model.Members.Sum(member => member.Weight);
        return members.FirstOrDefault(member => (left -= member.Forecaster.Member.Weight) < 0, members[^1]);
    }
}
