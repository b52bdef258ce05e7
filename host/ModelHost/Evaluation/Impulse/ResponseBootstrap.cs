using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using ModelHost.Data;

namespace ModelHost.Evaluation;

/// <summary>
/// Fits a model again to series that it generated, searches and transforms included. A pool's members take turns to
/// generate, by their weights, and all are fitted to each series, so that their errors stay as alike as they are.
/// </summary>
internal sealed class ResponseBootstrap(ForecastingModel model, RandomSource random, Workers workers)
{
    // Series are generated together, which spares calls to the predictor, up to this many values at a time.
    private const int ValuesPerBatch = 2_000_000;

    // The series that may be drawn for each one that is wanted.
    private const int MostAttempts = 10;

    /// <summary>
    /// A percentile interval, corrected for bias. A fit understates persistence, and its replicates do so again, so the
    /// percentiles are moved back by twice the median's distance from the estimate. That distance is taken in rank, as
    /// in Efron's BC interval, and in value, and the outer ends are kept: the first cannot reach beyond the replicates,
    /// which it must for a persistent series, and the second ignores their skew.
    /// </summary>
    public static Interval Band(double estimate, double[] replicates)
    {
        Array.Sort(replicates);
        double At(double share) => SortedArrayStatistics.QuantileCustom(replicates, share, QuantileDefinition.R6);
        double below = replicates.Sum(one => one < estimate ? 1 : one == estimate ? 0.5 : 0);
        double rankBias = Normal.InvCDF(0, 1, (below + 0.5) / (replicates.Length + 1));
        double ByRank(double share) => At(Normal.CDF(0, 1, 2 * rankBias + Normal.InvCDF(0, 1, share)));
        double ByValue(double share) => At(share) + 2 * (estimate - At(0.5));
        return new Interval(
            Math.Min(estimate, Math.Min(ByRank(0.025), ByValue(0.025))),
            Math.Max(estimate, Math.Max(ByRank(0.975), ByValue(0.975))));
    }

    /// <summary>Measures each refitted model.</summary>
    /// <exception cref="ModelException">The model lacks its definition or the rows that it was fitted to.</exception>
    public Refits Run(int replicates, Func<Member[], Workers, double[]> measure)
    {
        TimeSeries fitted = FittedRows();
        int batch = Math.Max(1, ValuesPerBatch / fitted.Data.TargetCount / fitted.Observed);
        List<(double[]? Measure, string? Fault)> outcomes = [];
        double weight = 0, total = model.Members.Sum(member => member.Weight);
        int attempts = 0;
        foreach (Member member in model.Members)
        {
            var source = new BootstrapSeries(member, fitted);
            weight += member.Weight;
            int wanted = (int)Math.Round(replicates * weight / total);

            // The observed series did not explode, so one that does is drawn again.
            while (outcomes.Count < wanted && attempts < MostAttempts * wanted)
            {
                int count = Math.Min(batch, wanted - outcomes.Count);
                TimeSeries[] drawn = source.Draw(count, random.Derive(attempts), workers);
                var refitted = new (double[]?, string?)[drawn.Length];
                workers.For(drawn.Length, i => refitted[i] = Refit(drawn[i], measure));
                outcomes.AddRange(refitted);
                attempts += count;
            }
        }

        return new Refits(
            [.. outcomes.Select(outcome => outcome.Measure).OfType<double[]>()],
            outcomes.Count < replicates
                ? "nearly every series exploded"
                : outcomes.Select(outcome => outcome.Fault).OfType<string>().FirstOrDefault(),
            attempts - outcomes.Count);
    }

    private (double[]? Measure, string? Fault) Refit(TimeSeries series, Func<Member[], Workers, double[]> measure)
    {
        var alone = new Workers(1, workers.Cancellation);
        var trainer = new Trainer(series, model.Seed, alone) { ForIntervals = false };
        Member Again(Member member) =>
            trainer.Train(member.Definition!.Plan.Value, ..).Members[0] with { Weight = member.Weight };
        try
        {
            return (measure([.. model.Members.Select(Again)], alone), null);
        }
        catch (ModelException fault)
        {
            return (null, fault.Message);
        }
    }

    private TimeSeries FittedRows()
    {
        if (model.Members.Any(member => member.Definition is null))
        {
            throw new ModelException("the model was saved without its definition. Run its study again");
        }

        TimeSeries series = model.Series;
        (long start, int rows) = (model.Members[0].Start, model.Members[0].Definition!.Rows);
        long first = start - series.Data.Start;
        return first >= 0 && first + rows <= series.Observed
            ? series with
            {
                Data = series.Data.Slice((int)first, rows),
                Observed = rows,
                Interpolated = series.Interpolated.Select(row => row - (int)first).ToHashSet(),
            }
            : throw new ModelException(
                $"they need the rows that the model was fitted to, {series.Time.Label(start)} to "
                + $"{series.Time.Label(start + rows - 1)}. Give it a file that holds them, as with --data");
    }
}

/// <summary>What a bootstrap gave.</summary>
/// <param name="Measures">One for each series that the model could be fitted to.</param>
/// <param name="Fault">Why the first of the others failed, if any did.</param>
/// <param name="Exploded">How many series exploded.</param>
internal sealed record Refits(IReadOnlyList<double[]> Measures, string? Fault, int Exploded);
