using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using ModelHost.Numerics;

namespace ModelHost.Diagnostics;

public sealed record BdsOptions : TestOptions
{
    [Description("The embedding dimension: how many successive values make a history.")]
    [Range(2, 20)]
    public int Order { get; init; } = 2;

    [Description("How near two values must be to count as close, in standard deviations.")]
    [Range(0.001, 100)]
    public double Distance { get; init; } = 1;
}

/// <summary>
/// If values are independent, two histories of m values are close with the m-th power of the chance that two values
/// are (Brock, Dechert and Scheinkman 1987).
/// </summary>
[Test("bds", "The BDS test of independence, from the share of histories that lie close together.")]
public sealed class Bds(BdsOptions options) : FilteredTest(options)
{
    // The variance is estimated from triples of histories, and fewer give too few of them.
    private const int FewestHistories = 10;

    private protected override bool AssumesNoAutocorrelation => true;

    private protected override TestOutcome Examine(TestInput input)
    {
        int m = options.Order;
        Sample histories = input.Data.RowsWithLags(m - 1);
        double n = histories.Count;
        if (n < FewestHistories)
        {
            throw new ModelException(FormattableString.Invariant(
                $"bds needs {FewestHistories} unbroken runs of {m} values, and the series has {n}. Lower the order"));
        }

        // The shares of close pairs and triples come from the histories' first values, as in R's tseries.
        double distance = options.Distance * Vectors.StandardDeviation(input.Observed().Span);
        (double Pairs, double Triples) Shares(int lag) =>
            new Neighbourhoods(histories[new Lag(0, lag)].Span, distance).CloseShares();
        (double c, double k) = Shares(m - 1);
        double expected = Math.Pow(c, m), variance = Variance(m, c, k, _ => 1);

        // Beside a hole, a value takes only some places in a history. The sampling errors of the observed and expected
        // shares then cancel only if each place has a share of its own.
        if (histories.Rows[^1] - histories.Rows[0] >= n)
        {
            expected = Enumerable.Range(0, m - 1).Aggregate(c, (product, lag) => product * Shares(lag).Pairs);
            variance = Variance(m, c, k, shift => Overlapping(histories, shift) / n);
        }

        if (!(variance > 1e-14 * Math.Pow(c, 2 * m)) || c == 0)
        {
            throw new ModelException(FormattableString.Invariant(
                $"with {100 * c:0.#}% of pairs within {options.Distance} sd, bds has no variance. Change `distance`"));
        }

        long close = CloseHistories.Count(new Neighbourhoods(input.Data[0].Span, distance), m, input.Workers);
        double statistic = (close / (n * (n - 1) / 2) - expected) / Math.Sqrt(variance / n);
        var result = new TestResult("bds", statistic, Tails.TwoSidedNormal(statistic));
        return new TestOutcome([result with { Hypothesis = "independence", Order = m }]);
    }

    // The sum of the covariances of histories that share values, each weighted by how often both are observed.
    private static double Variance(int m, double c, double k, Func<int, double> observedAtShift)
    {
        double Covariance(int shared) => Math.Pow(c, 2 * (m - shared))
            * (Math.Pow(k, shared) - Math.Pow(c, 2 * shared) - shared * Math.Pow(c, 2 * shared - 2) * (k - c * c));

        return 4 * (Covariance(m) + 2 * Enumerable.Range(1, m - 1).Sum(j => observedAtShift(j) * Covariance(m - j)));
    }

    // The number of histories that have another so many rows later.
    private static int Overlapping(Sample histories, int shift) =>
        histories.Rows.ToArray().Count(row => histories.Rows.BinarySearch(row + shift) >= 0);
}
