using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using ModelHost.Numerics;

namespace ModelHost.Diagnostics;

public sealed record BispectrumOptions : TestOptions
{
    // A linear filter changes neither hypothesis, and without one a sharp spectral peak leaks into every square.
    public BispectrumOptions() => Filter = new IntRange(0, 6);

    [Description("The side of the squares of frequencies that are averaged. Default: sqrt(n) - 1, and at least 10.")]
    [Range(3, 100_000)]
    public int? Smoothing { get; init; }

    [Description("Which fractile of the squares the linearity test examines.")]
    [Range(0.5, 0.99)]
    public double Fractile { get; init; } = 0.8;
}

/// <summary>
/// The standardised bispectrum is zero for a Gaussian series and constant for a linear one (Hinich 1982). So each
/// square's power is chi-squared on 2 degrees of freedom: central, or with one noncentrality per pair of frequencies.
/// </summary>
[Test("bispectrum", "Hinich's tests of Gaussianity and of linearity, from the bispectrum.")]
public sealed class Bispectrum(BispectrumOptions options) : FilteredTest(options)
{
    // The test of linearity compares quantiles of the squares, which fewer do not have.
    private const int FewestSquares = 4;

    private protected override TestOutcome Examine(TestInput input)
    {
        ReadOnlySpan<double> series = LongestStretch(input.Data.Standardized()[0].Span);
        int side = options.Smoothing ?? Math.Max(10, (int)(Math.Sqrt(series.Length) - 1));
        BispectralSquare[] squares = BispectralSquare.Estimate(series, side, input.Workers);
        if (squares.Length < FewestSquares)
        {
            throw new ModelException(
                FormattableString.Invariant($"bispectrum needs {FewestSquares} squares of side {side}, and ")
                + FormattableString.Invariant($"{series.Length} unbroken values give {squares.Length}. ")
                + "Lower `smoothing` or use a longer series");
        }

        string? message = series.Length == input.Data.ObservedCount()
            ? null
            : FormattableString.Invariant($"on the longest stretch without a hole, of {series.Length} values");
        return new TestOutcome(
        [
            Gaussianity(squares) with { Term = "gaussianity", Hypothesis = "normality", Message = message },
            Linearity(squares, input) with { Term = "linearity", Message = message },
        ]);
    }

    private static TestResult Gaussianity(BispectralSquare[] squares)
    {
        double statistic = squares.Sum(square => square.Power);
        int df = 2 * squares.Length;
        return new TestResult("bispectrum", statistic, Tails.ChiSquared(statistic, df)) { Df1 = df };
    }

    private TestResult Linearity(BispectralSquare[] squares, TestInput input)
    {
        (double level, double pValue) = FractileTest.Run(squares, options.Fractile, input.Random, input.Workers);
        return new TestResult("bispectrum", level, pValue) { Hypothesis = TestResult.Linearity };
    }

    private static ReadOnlySpan<double> LongestStretch(ReadOnlySpan<double> series)
    {
        ReadOnlySpan<double> longest = [];
        for (int start = 0, end = 0; end <= series.Length; end++)
        {
            if (end == series.Length || double.IsNaN(series[end]))
            {
                longest = end - start > longest.Length ? series[start..end] : longest;
                start = end + 1;
            }
        }

        return longest;
    }
}
