using System.Numerics;
using ModelHost.Numerics;

namespace ModelHost.Fitters.Parametric;

/// <summary>
/// Tests a linear regression against two regimes by the largest F statistic over all thresholds and candidate
/// variables. Its null distribution comes from a fixed-regressor wild bootstrap (Hansen 1996), which pays for the
/// search, is valid when the variance changes, and needs no model of an outside threshold variable.
/// </summary>
internal sealed class SupFTest(Specification specification, ThresholdOptions options, FitContext context)
{
    // The null distribution settles as the rows grow, so a long series estimates it from this many.
    private const int BootstrapRows = 5_000;
    private const int BatchSize = 100;

    private readonly Workers workers = context.Workers;
    private readonly IReadOnlyList<Term> terms = specification.AllTerms;
    private readonly IReadOnlyList<Term> candidates = options.Candidates(specification);

    private int Size => terms.Count + (specification.Intercept ? 1 : 0);

    private int MostRows => Math.Max(BootstrapRows, 20 * Size);

    /// <summary>The test of one target's equation, or nothing if no threshold leaves enough rows.</summary>
    public IEnumerable<TestResult> Run(Sample sample, int target, RandomSource random)
    {
        if (Test(sample, target, null, random) is not (double statistic, Term strongest, double pValue))
        {
            yield break;
        }

        // The bootstrap already bears a changing variance. The robust form also leaves out wild rows, and allows for
        // the linear terms that the model lacks.
        ReadOnlyMemory<double>[] lines = [.. terms.Select(sample.Column)];
        Sample typical = sample.At(ScoreTest.TypicalRows(sample.Response(target), lines));
        var nuisance = new NuisanceTerms(
            context.Seasons,
            typical,
            typical.Response(target),
            [.. terms.Select(typical.Column)],
            NuisanceTerms.ErrorsInTime(sample, sample.Response(target), lines));
        bool isPlain = typical.Count == sample.Count && nuisance.IsEmpty;
        yield return new TestResult("sup-f", statistic, pValue)
        {
            RobustPValue = isPlain ? pValue : Test(typical, target, nuisance, random)?.PValue,
            Order = specification.Orders.To > 0 ? specification.Orders.To : null,
            Delay = strongest.AsLag?.Steps,
            Term = strongest.Name,
            Hypothesis = TestResult.Linearity,
            Df1 = Size,
            Df2 = sample.Count - 2 * Size,
            Message = $"p-value from {options.Replicates} wild bootstrap replicates"
                + (MostRows < sample.Count ? $" of {MostRows} of the {sample.Count} rows" : "")
                + (candidates.Count > 1 ? $", each searching all {candidates.Count} threshold variables" : ""),
        };
    }

    private (double Statistic, Term Strongest, double PValue)? Test(
        Sample sample, int target, NuisanceTerms? nuisance, RandomSource random)
    {
        bool isAdjusted = nuisance is { IsEmpty: false };
        LeastSquares Linear(Sample rows) => new(
            rows.Count,
            [.. terms.Select(rows.Column), .. nuisance?.Columns(rows) ?? []],
            specification.Intercept || isAdjusted);

        double[] residuals = Linear(sample).Fit(sample.Response(target).Span).Residuals;
        var table = new RegressionTable(
            sample, terms, specification.Intercept, [isAdjusted ? residuals : sample.Response(target)]);
        Func<Term, Arrangement> arrange = Arrangement.Of(sample, candidates);
        double[] observed = new double[candidates.Count];
        workers.For(observed.Length, i => observed[i] = Suprema(table, arrange(candidates[i]))[0]);
        double statistic = observed.Max();
        if (statistic < 0)
        {
            return null;
        }

        int[] kept = Thinning.Positions(sample.Count, MostRows, random);
        Sample thinned = sample.At(kept);
        double[] errors = Array.ConvertAll(kept, i => residuals[i]);
        LeastSquares? adjustment = isAdjusted ? Linear(thinned) : null;
        double[] replicates = Bootstrap(thinned, replicate =>
        {
            double[] flipped = FlipSigns(errors, random.Derive(replicate));
            return adjustment?.Fit(flipped).Residuals ?? flipped;
        });
        double pValue = (1.0 + replicates.Count(replicate => replicate >= statistic)) / (1 + replicates.Length);
        return (statistic, candidates[Array.IndexOf(observed, statistic)], pValue);
    }

    // The replicates share their regressors, so a batch of them is one sweep with many responses.
    private double[] Bootstrap(Sample rows, Func<int, ReadOnlyMemory<double>> draw)
    {
        Arrangement[] arrangements = [.. candidates.Select(candidate => new Arrangement(rows.Column(candidate)))];
        double[] suprema = new double[options.Replicates];
        workers.For((suprema.Length + BatchSize - 1) / BatchSize, batch =>
        {
            int first = batch * BatchSize;
            IEnumerable<ReadOnlyMemory<double>> responses =
                Enumerable.Range(first, Math.Min(BatchSize, suprema.Length - first)).Select(draw);
            var table = new RegressionTable(rows, terms, specification.Intercept, responses);
            foreach ((int i, double supremum) in arrangements.SelectMany(order => Suprema(table, order).Index()))
            {
                suprema[first + i] = Math.Max(suprema[first + i], supremum);
            }
        });
        return suprema;
    }

    // Per response, the largest F statistic over the cuts, or -1 if there is no cut.
    private double[] Suprema(RegressionTable table, Arrangement arrangement)
    {
        int size = Size, count = table.Count, leastRows = options.LeastRows(count, size);
        double[] suprema = new double[table.Responses];
        Array.Fill(suprema, -1);
        if (count < 2 * leastRows)
        {
            return suprema;
        }

        // Lanes hold the reciprocal of the sum of squares, which is 0 for a cut that is not allowed.
        var best = new Vector<double>[table.Responses];
        var sweep = new CutSweep(table, arrangement, 0, count, leastRows, workers.Cancellation);
        while (sweep.MoveNext())
        {
            Vector<double> barrier = sweep.Barrier;
            for (int i = 0; i < best.Length; i++)
            {
                Vector<double> split = sweep.Below.Residuals(i)[size] + sweep.Above.Residuals(i)[size] + barrier;
                best[i] = Vector.MaxNative(best[i], Vector<double>.One / split);
            }
        }

        LaneMoments linear = CutSweep.Uncut(table, arrangement, 0, count);
        for (int i = 0; i < best.Length; i++)
        {
            for (int lane = 0; lane < Vector<double>.Count; lane++)
            {
                double gain = Math.Max(0, linear.Residuals(i)[size][0] * best[i][lane] - 1);
                suprema[i] = best[i][lane] > 0 ? Math.Max(suprema[i], gain * (count - 2 * size) / size) : suprema[i];
            }
        }

        return suprema;
    }

    private static double[] FlipSigns(double[] residuals, RandomSource random)
    {
        double[] flipped = new double[residuals.Length];
        for (int i = 0; i < flipped.Length; i++)
        {
            flipped[i] = residuals[i] * (2 * random.NextIndex(2) - 1);
        }

        return flipped;
    }
}
