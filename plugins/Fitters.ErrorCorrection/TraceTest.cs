using MathNet.Numerics;

namespace ModelHost.Fitters.ErrorCorrection;

/// <summary>
/// Johansen's tests of the number of relations. A p-value is from the gamma law with the mean and variance of the
/// statistic's limit for series that do not drift. With a constant, a drift makes the tests conservative.
/// </summary>
internal static class TraceTest
{
    // For 1 to 12 common trends, as tests/benchmarks/trace_moments.py simulates them.
    private static readonly (double Mean, double Variance)[] WithConstant =
    [
        (3.068, 7.104), (10.1, 18.95), (21.05, 35.94), (36.03, 58.32), (55.05, 86.37), (78.02, 121.4),
        (105, 161.2), (136, 206.8), (170.9, 258.9), (210, 315.8), (252.9, 379), (299.9, 451.3),
    ];

    private static readonly (double Mean, double Variance)[] WithoutConstant =
    [
        (1.154, 2.239), (6.154, 10.74), (15.07, 25.33), (28.02, 45.51), (45, 71.27), (65.96, 103.5),
        (91, 142.6), (120, 186.8), (152.9, 237.3), (190, 291.9), (230.9, 355.4), (275.9, 425.8),
    ];

    /// <summary>The test of each rank from 0 up, or none if there are more targets than the tables hold.</summary>
    public static TestResult[] Of(ChangeSystem system, Johansen johansen) => system.Targets > WithConstant.Length
        ? []
        : [.. johansen.Eigenvalues.Select((_, rank) => Of(system, johansen, rank))];

    public static double PValue(double trace, int trends, bool constant)
    {
        (double mean, double variance) = (constant ? WithConstant : WithoutConstant)[trends - 1];
        return SpecialFunctions.GammaUpperRegularized(mean * mean / variance, trace * mean / variance);
    }

    private static TestResult Of(ChangeSystem system, Johansen johansen, int rank)
    {
        double trace = -system.Sample.Count * johansen.Eigenvalues.Skip(rank).Sum(value => Math.Log(1 - value));
        return new TestResult("trace", trace, PValue(trace, system.Targets - rank, system.Specification.Intercept))
        {
            Order = system.Order,
            Term = $"rank {rank}",
            Hypothesis = rank == 0 ? "no cointegration" : $"a rank of {rank} or less",
        };
    }
}
