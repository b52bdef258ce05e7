using System.Numerics;
using ModelHost.Numerics;

namespace ModelHost.Fitters.Parametric;

/// <summary>The 95% interval of each searched threshold, given the other, the delay and the orders.</summary>
internal sealed class ThresholdIntervals
{
    // Hansen's level for the thresholds over which the coefficients' intervals are joined, and how many are tried.
    private const double RivalLevel = 0.8;
    private const int MostRivals = 9;

    // Moving a smaller share of the rows to the other regime changes no coefficient by much of its standard error.
    private const double LeastShare = 0.001;

    private readonly Sample sample;
    private readonly IReadOnlyList<SwitchingFit> fits;
    private readonly RegressionTable table;
    private readonly Arrangement arrangement;
    private readonly int[] ends;
    private readonly int[] sizes;
    private readonly int leastRows;

    public ThresholdIntervals(
        Specification specification,
        ThresholdOptions options,
        Sample sample,
        ThresholdPredictor model,
        IReadOnlyList<SwitchingFit> fits)
    {
        (this.sample, this.fits) = (sample, fits);
        IEnumerable<ReadOnlyMemory<double>> responses = fits.Select((_, target) => sample.Response(target));
        table = new RegressionTable(sample, new NestedTerms(specification).Terms, specification.Intercept, responses);
        arrangement = new Arrangement(sample.Column(model.By));
        ends = [0, .. model.Thresholds.Select(arrangement.CutAt), sample.Count];
        sizes = [.. fits[0].Fits.Select(regime => regime.Form.Size)];
        leastRows = options.LeastRows(sample.Count, table.Regressors);
    }

    /// <summary>
    /// The interval of the threshold above a regime. All values up to the next one observed give the same fit. An end
    /// that the search's trim cuts short runs on to the last of the two regimes' rows. The rivals are
    /// other thresholds that fit nearly as well.
    /// </summary>
    public (Interval Interval, double[] Rivals) Above(int regime, CancellationToken cancellation)
    {
        (int from, int cut, int to) = (ends[regime], ends[regime + 1], ends[regime + 2]);
        double[] costs = Costs(regime, cancellation);
        int[] cuts = [.. Enumerable.Range(from, to - from).Where(at => double.IsFinite(costs[at]))];
        double[] candidates = Array.ConvertAll(cuts, arrangement.ThresholdAt);

        int near = ThresholdLikelihood.NearRows(sample.Count);
        double[] noise =
            [NoiseRatio(regime, Math.Max(from, cut - near)..cut), NoiseRatio(regime, cut..Math.Min(to, cut + near))];
        var likelihood = new ThresholdLikelihood(candidates, i => costs[cuts[i]], sample.Count);

        (int below, int above) = likelihood.Rejected(arrangement.ThresholdAt(cut), noise, RivalLevel);
        double[] rivals =
        [
            .. Enumerable.Range(0, MostRivals)
                .Select(k => (int)Math.Round(double.Lerp(below + 1, above - 1, k / (MostRivals - 1.0))))
                .Where(i => Math.Abs(cuts[i] - cut) > LeastShare * sample.Count)
                .Distinct()
                .Select(i => candidates[i]),
        ];

        (below, above) = likelihood.Rejected(arrangement.ThresholdAt(cut), noise);
        var interval = new Interval(
            below < 0 ? arrangement.ThresholdAt(from + 1) : candidates[below + 1],
            above < candidates.Length ? candidates[above] : arrangement.ThresholdAt(to));
        return (interval, rivals);
    }

    // By cut, the product over targets of the share left unexplained; infinite where no cut is allowed.
    private double[] Costs(int regime, CancellationToken cancellation)
    {
        double[] elsewhere = new double[table.Responses], costs = new double[sample.Count + 1];
        foreach (int other in Enumerable.Range(0, sizes.Length).Except([regime, regime + 1]))
        {
            LaneMoments fit = CutSweep.Uncut(table, arrangement, ends[other], ends[other + 1]);
            elsewhere = [.. elsewhere.Select((share, response) => share + fit.Residuals(response)[sizes[other]][0])];
        }

        Array.Fill(costs, double.PositiveInfinity);
        var sweep = new CutSweep(table, arrangement, ends[regime], ends[regime + 2], leastRows, cancellation);
        while (sweep.MoveNext())
        {
            Vector<double> cost = Vector<double>.One;
            for (int response = 0; response < elsewhere.Length; response++)
            {
                cost *= sweep.Below.Residuals(response)[sizes[regime]]
                    + sweep.Above.Residuals(response)[sizes[regime + 1]]
                    + new Vector<double>(elsewhere[response]);
            }

            for (int lane = 0; lane < Vector<double>.Count; lane++)
            {
                if (sweep.Barrier[lane] == 0)
                {
                    costs[sweep.CutAt(lane, sweep.Step)] = cost[lane];
                }
            }
        }

        return costs;
    }

    private double NoiseRatio(int regime, Range arranged)
    {
        int[] positions = [.. arrangement.Order[arranged].Order()];
        return ThresholdLikelihood.NoiseRatio(fits.Select(fit => (
            Changes(fit.Fits[regime].Mean, fit.Fits[regime + 1].Mean, sample.At(positions)),
            Array.ConvertAll(positions, i => fit.Residuals.Span[i]),
            Vectors.SumOfSquares(fit.Residuals.Span) / sample.Count)));
    }

    // The change in the fitted value at each row, from one mean to another.
    private static double[] Changes(LinearForm from, LinearForm to, Sample rows)
    {
        double[] before = new double[rows.Count], after = new double[rows.Count];
        from.Evaluate(rows, before);
        to.Evaluate(rows, after);
        Vectors.AddScaled(after, -1, before);
        return after;
    }
}
