using MathNet.Numerics.Statistics;
using ModelHost.Data;
using ModelHost.Studies;

namespace ModelHost.Evaluation;

/// <summary>
/// Kilian's (1998) bootstrap after bootstrap. A model is fitted again to series that it generated, searches and
/// transforms included, and both it and the refits have their bias removed. A pool's members take turns to generate, by
/// their weights, and all are fitted to each series, so that their errors stay as alike as they are.
/// </summary>
internal sealed class ResponseBootstrap(ForecastingModel model, RandomSource random, Workers workers)
{
    /// <summary>The middle 95% of the replicates, stretched if need be to hold the estimate.</summary>
    public static Interval Band(double estimate, double[] replicates)
    {
        Array.Sort(replicates);
        double At(double share) => SortedArrayStatistics.QuantileCustom(replicates, share, QuantileDefinition.R6);
        return new Interval(Math.Min(estimate, At(0.025)), Math.Max(estimate, At(0.975)));
    }

    /// <summary>How far each refit's measures depart from those of the fit to the data.</summary>
    /// <exception cref="ModelException">The model lacks its definition or the rows that it was fitted to.</exception>
    public Refits<double[]> Run(int replicates, Func<Member[], Workers, double[]> measure)
    {
        TimeSeries fitted = model.FittedRows();
        FitPlan[] written = [.. model.Members.Select(member => member.Definition!.Plan.Value)];
        var trainer = new Trainer(fitted, model.Seed, workers) { ForIntervals = false };
        var resampler = new Resampler(fitted, model.Seed, workers) { KeepsVolatility = true };
        Training[] fits = Array.ConvertAll(written, plan => trainer.Train(plan, ..));
        FitPlan[] plans = [.. written.Zip(fits, (plan, fit) => plan.Repeating(fit.Fit!))];
        BiasCorrection[] corrections =
            [.. plans.Zip(fits, (plan, fit) => resampler.Correction(plan, fit, replicates, random))];

        double[] Measure(Func<int, Member> memberAt, Workers threads) =>
            measure([.. model.Members.Select((member, i) => memberAt(i) with { Weight = member.Weight })], threads);
        double[] own = Measure(i => fits[i].Members[0], workers);
        double[] Departures(Trainer again) =>
            [.. Measure(i => corrections[i].Apply(again.Train(plans[i], ..)), again.Workers).Zip(own, (a, b) => a - b)];

        var all = new Refits<double[]>([], Wanted: 0, Fault: null, Exploded: 0);
        double weight = 0, total = model.Members.Sum(member => member.Weight);
        foreach ((int index, Member member) in model.Members.Index())
        {
            weight += member.Weight;
            int turns = (int)Math.Round(replicates * weight / total) - all.Wanted;
            Member source = corrections[index].Apply(fits[index]);
            all = all.And(resampler.Run(source, turns, random.Derive(index), Departures));
        }

        return all;
    }
}
