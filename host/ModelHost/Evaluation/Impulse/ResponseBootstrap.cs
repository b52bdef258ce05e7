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

    /// <summary>
    /// Efron's (1987) bias-corrected percentile interval. A fit understates persistence, and the replicates of that
    /// fit do so again, so the share of them below the estimate moves the percentiles back.
    /// </summary>
    public static Interval Band(double estimate, double[] replicates)
    {
        Array.Sort(replicates);
        double below = replicates.Sum(one => one < estimate ? 1 : one == estimate ? 0.5 : 0);
        double bias = Normal.InvCDF(0, 1, (below + 0.5) / (replicates.Length + 1));
        double End(double level) => SortedArrayStatistics.QuantileCustom(
            replicates, Normal.CDF(0, 1, 2 * bias + Normal.InvCDF(0, 1, level)), QuantileDefinition.R6);
        return new Interval(Math.Min(estimate, End(0.025)), Math.Max(estimate, End(0.975)));
    }

    /// <summary>Measures each refitted model.</summary>
    /// <returns>The measures of those that could be fitted, and why the first of the others could not.</returns>
    /// <exception cref="ModelException">The model lacks its definition or the rows that it was fitted to.</exception>
    public (List<double[]> Measures, string? Fault) Run(int replicates, Func<Member[], Workers, double[]> measure)
    {
        TimeSeries fitted = FittedRows();
        int batch = Math.Max(1, ValuesPerBatch / fitted.Data.TargetCount / fitted.Observed);
        List<double[]> measures = [];
        string? fault = null;
        double weight = 0, total = model.Members.Sum(member => member.Weight);
        int done = 0;
        foreach (Member member in model.Members)
        {
            var source = new BootstrapSeries(member, fitted);
            weight += member.Weight;
            for (int end = (int)Math.Round(replicates * weight / total); done < end;)
            {
                int count = Math.Min(batch, end - done);
                TimeSeries[] drawn = source.Draw(count, random.Derive(done), workers);
                var outcomes = new (double[]? Measure, string? Fault)[drawn.Length];
                workers.For(drawn.Length, i => outcomes[i] = Refit(drawn[i], measure));
                measures.AddRange(outcomes.Select(outcome => outcome.Measure).OfType<double[]>());
                fault ??= drawn.Length < count
                    ? "the series exploded"
                    : outcomes.Select(outcome => outcome.Fault).OfType<string>().FirstOrDefault();
                done += count;
            }
        }

        return (measures, fault);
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
                + $"{series.Time.Label(start + rows - 1)}. Give it data that hold those");
    }
}
