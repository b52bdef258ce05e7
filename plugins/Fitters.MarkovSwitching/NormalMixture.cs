using MathNet.Numerics;
using ModelHost.Numerics;

namespace ModelHost.Fitters.MarkovSwitching;

/// <summary>
/// The law of the next value when its regime is unknown. A value's normal score is the standard normal number with the
/// same probability below it, so one normal shock gives a draw from the mixture, and no regime has to be drawn.
/// </summary>
internal readonly ref struct NormalMixture(
    ReadOnlySpan<double> probabilities, ReadOnlySpan<double> means, ReadOnlySpan<double> scales)
{
    // The probability beyond a larger score is too small for a double.
    private const double LargestScore = 37;

    // Newton's method squares the error at each step, so one that starts this near the score ends far nearer.
    private const double Tolerance = 1e-4;
    private const int MostSteps = 100;

    private readonly ReadOnlySpan<double> probabilities = probabilities;
    private readonly ReadOnlySpan<double> means = means;
    private readonly ReadOnlySpan<double> scales = scales;

    public double Mean => Vectors.Dot(probabilities, means);

    public double Score(double value)
    {
        // The nearer tail is summed, which keeps its digits.
        double side = value < Mean ? -1 : 1, tail = 0;
        for (int k = 0; k < means.Length; k++)
        {
            tail += probabilities[k] * SpecialFunctions.Erfc(side * (value - means[k]) / (scales[k] * Math.Sqrt(2)));
        }

        return side * Math.Clamp(Math.Sqrt(2) * SpecialFunctions.ErfcInv(tail), -LargestScore, LargestScore);
    }

    /// <summary>The value that has a score, by Newton's method within the regimes' own quantiles.</summary>
    public double Value(double score)
    {
        score = Math.Clamp(score, -LargestScore, LargestScore);
        double low = double.PositiveInfinity, high = double.NegativeInfinity, value = 0;
        for (int k = 0; k < means.Length; k++)
        {
            double own = means[k] + scales[k] * score;
            (low, high, value) = (Math.Min(low, own), Math.Max(high, own), value + probabilities[k] * own);
        }

        for (int step = 0; step < MostSteps && low < high; step++)
        {
            double reached = Score(value), next = value + (score - reached) / Slope(value, reached);
            (low, high) = reached < score ? (value, high) : (low, value);
            bool isWithin = next >= low && next <= high;
            if (Math.Abs(score - reached) < Tolerance)
            {
                return isWithin ? next : value;
            }

            value = isWithin ? next : (low + high) / 2;
        }

        return value;
    }

    // The derivative of the score: the mixture's density over the normal density at the score.
    private double Slope(double value, double score)
    {
        double slope = 0;
        for (int k = 0; k < means.Length; k++)
        {
            double z = (value - means[k]) / scales[k];
            slope += probabilities[k] * Math.Exp((score * score - z * z) / 2) / scales[k];
        }

        return slope;
    }
}
