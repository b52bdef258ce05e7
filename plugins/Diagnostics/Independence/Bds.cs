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
        (double c, double k) = new Neighbourhoods(histories[new Lag(0, m - 1)].Span, distance).CloseShares();
        double variance = Variance(m, c, k);
        if (!(variance > 1e-14 * Math.Pow(c, 2 * m)) || c == 0)
        {
            throw new ModelException(FormattableString.Invariant(
                $"with {100 * c:0.#}% of pairs within {options.Distance} sd, bds has no variance. Change `distance`"));
        }

        long close = CloseHistories.Count(new Neighbourhoods(input.Data[0].Span, distance), m, input.Workers);
        double statistic = (close / (n * (n - 1) / 2) - Math.Pow(c, m)) / Math.Sqrt(variance / n);
        var result = new TestResult("bds", statistic, Tails.TwoSidedNormal(statistic));
        return new TestOutcome([result with { Hypothesis = "independence", Order = m }]);
    }

    private static double Variance(int m, double c, double k) => 4 * (
        Math.Pow(k, m)
        + 2 * Enumerable.Range(1, m - 1).Sum(j => Math.Pow(k, m - j) * Math.Pow(c, 2 * j))
        + (m - 1) * (m - 1) * Math.Pow(c, 2 * m)
        - m * m * k * Math.Pow(c, 2 * m - 2));
}
