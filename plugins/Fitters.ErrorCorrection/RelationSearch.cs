using ModelHost.Numerics;

namespace ModelHost.Fitters.ErrorCorrection;

/// <summary>
/// Hansen and Seo's estimates: the betas and threshold that minimise the determinant of the residuals' covariance. That
/// is a step function, so each beta is searched on a grid, and for each the threshold over the observed values.
/// </summary>
internal sealed class RelationSearch(ChangeSystem system, ErrorCorrectionOptions options, Workers workers)
{
    // The grid reaches this many of Johansen's standard errors to either side of his estimate.
    private const double Reach = 6;

    // A long series gets a coarser grid, so that its points times the rows stay near the budget.
    private const int FewestPoints = 21;
    private const int MostPoints = 301;
    private const int RowBudget = 3_000_000;

    // Thresholds tried for each beta of the grid. The chosen beta tries them all.
    private const int MostCuts = 1000;

    // With several betas, each is searched in turn, for at most this many rounds.
    private const int MostRounds = 5;

    private readonly int count = system.Sample.Count;

    // The regressors other than the relation and the constant, and then the responses.
    private readonly double[][] columns =
        [.. system.ShortRun.Concat(system.Changes).Select(column => Centred(column.Span, system))];

    public static Interval[] Limits(ErrorCorrectionOptions options, Johansen johansen) => options.Beta.Count > 0
        ? [.. options.Beta]
        : [.. johansen.Betas[0].Zip(johansen.StandardErrors[0], (b, e) => new Interval(b - Reach * e, b + Reach * e))];

    public static int LeastRows(ChangeSystem system, ErrorCorrectionOptions options) =>
        options.LeastRows(system.Sample.Count, system.ShortRun.Length + 2, system.Targets);

    public CorrectionFit Run(Johansen johansen)
    {
        Interval[] limits = Limits(options, johansen);
        double[] betas = [.. limits.Select((own, j) => Math.Clamp(johansen.Betas[0][j], own.From, own.To))];
        int[] free = [.. Enumerable.Range(0, limits.Length).Where(j => !limits[j].IsFixed)];
        for (int round = 0; round < (free.Length > 1 ? MostRounds : 1); round++)
        {
            double[] before = betas;
            betas = free.Aggregate(betas, (best, j) => BestAlong(best, j, limits[j]));
            if (betas == before)
            {
                break;
            }
        }

        double threshold = BestThreshold(betas, int.MaxValue).Threshold ?? throw new ModelException(
            $"no threshold of the relation leaves {LeastRows(system, options)} of the {count} rows in each regime, "
            + "as too many of its values are tied. Lower `trim`, or use `regimes: 1`");
        return new CorrectionFit(system, [betas], threshold);
    }

    private static double[] Centred(ReadOnlySpan<double> column, ChangeSystem system)
    {
        double[] centred = new double[column.Length];
        Vectors.Standardize(column, system.Specification.Intercept ? Vectors.Centre(column) : 0, 1, centred);
        return centred;
    }

    private double[] BestAlong(double[] betas, int position, Interval limits)
    {
        int points = Math.Clamp(RowBudget / count, FewestPoints, MostPoints);
        double At(int point) => double.Lerp(limits.From, limits.To, point / (points - 1.0));
        double[] Moved(int point) => [.. betas.Select((beta, j) => j == position ? At(point) : beta)];
        double[][] grid = [betas, .. Enumerable.Range(0, points).Select(Moved)];
        double[] criteria = new double[grid.Length];
        workers.For(grid.Length, point => criteria[point] = BestThreshold(grid[point], MostCuts).LogDeterminant);
        return grid[Array.IndexOf(criteria, criteria.Min())];
    }

    private (double? Threshold, double LogDeterminant) BestThreshold(double[] betas, int mostCuts)
    {
        double[] relation = system.Values(system.Relation(0, betas));
        (int[] order, int[] cuts) = RelationCuts.Of(relation, LeastRows(system, options), mostCuts);
        var sweep = new DeterminantSweep(
            [Centred(relation, system), .. columns], system.Specification.Intercept, system.Targets);
        (double? Threshold, double LogDeterminant) best = (null, double.PositiveInfinity);
        int moved = 0;
        foreach (int cut in cuts)
        {
            while (moved < cut)
            {
                sweep.MoveDown(order[moved++]);
            }

            double criterion = sweep.LogDeterminant();
            best = criterion < best.LogDeterminant ? (relation[order[cut - 1]], criterion) : best;
        }

        return best;
    }
}
