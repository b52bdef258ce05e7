using System.Numerics;
using ModelHost.Numerics;

namespace ModelHost.Fitters.SingleIndex;

/// <summary>
/// Li and Genton's Theorem 1: the model is geometrically ergodic if the linear autoregression that its links approach
/// far out has all its roots inside the unit circle. The condition is sufficient, and not necessary.
/// </summary>
/// <param name="tails">The links that read a target.</param>
/// <param name="targetCount">The number of targets.</param>
internal sealed class Ergodicity(IReadOnlyList<Tail> tails, int targetCount)
{
    // Every choice of ends is an eigenproblem. Beyond so many links, those whose ends differ least keep their chord.
    private const int MaxTwoSidedLinks = 8;

    public static IReadOnlyList<Finding> Check(IReadOnlyList<ComponentFit> components)
    {
        List<Tail> tails = [];
        foreach ((int target, ComponentFit fit) in components.Index())
        {
            foreach (Link link in fit.Links)
            {
                Term first = link.Space.Terms[0];
                if (first.Lags.All(lag => lag.Column >= components.Count))
                {
                    continue;
                }

                if (first.AsLag is null)
                {
                    return [new Finding("ergodicity", "not shown", null, $"the condition does not cover {first.Name}")];
                }

                tails.Add(TailOf(link, target, components));
            }
        }

        var system = new Ergodicity(tails, components.Count);
        return
        [
            Verdict("ergodicity", system.Roots()[0].Magnitude, "along the line through its two tails"),
            Verdict("ergodicity-extended", system.LargestModulusAtEnds(), "along the slope at either of its ends"),
        ];
    }

    /// <summary>The roots of their equation (4), largest first.</summary>
    public Complex[] Roots() => Roots([.. tails.Select(tail => tail.Chord)]);

    /// <summary>The largest modulus of a root, over every choice of an end for each link.</summary>
    public double LargestModulusAtEnds()
    {
        double[] slopes = [.. tails.Select(tail => tail.Chord)];
        int[] twoSided =
        [
            .. Enumerable.Range(0, tails.Count)
                .Where(j => tails[j].Asymmetry > 0)
                .OrderByDescending(j => tails[j].Asymmetry)
                .Take(MaxTwoSidedLinks),
        ];

        double largest = 0;
        for (int choice = 0; choice < 1 << twoSided.Length; choice++)
        {
            foreach ((int bit, int j) in twoSided.Index())
            {
                slopes[j] = (choice >> bit & 1) == 0 ? tails[j].LowSlope : tails[j].HighSlope;
            }

            largest = Math.Max(largest, Roots(slopes)[0].Magnitude);
        }

        return largest;
    }

    private Complex[] Roots(double[] slopes)
    {
        Dictionary<(int Target, Lag Lag), double> coefficients = [];
        foreach ((Tail tail, double slope) in tails.Zip(slopes))
        {
            foreach ((Lag lag, double weight) in tail.Lags.Zip(tail.Weights))
            {
                coefficients[(tail.Target, lag)] = slope * weight;
            }
        }

        int order = coefficients.Keys.Select(key => key.Lag.Steps).DefaultIfEmpty(1).Max();
        return Companion.Roots(targetCount, order, (target, lag) => coefficients.GetValueOrDefault((target, lag)));
    }

    // In units of each target's standard deviation the roots are the same, and the eigenproblem is well scaled.
    private static Tail TailOf(Link link, int target, IReadOnlyList<ComponentFit> components)
    {
        double Deviation(int column) => Vectors.StandardDeviation(components[column].Response.Span);

        Lag[] lags = [.. link.Space.Terms.Select(term => term.AsLag!.Value)];
        double[] weights = link.Space.Weights(link.Direction);
        for (int k = 0; k < weights.Length; k++)
        {
            weights[k] *= Deviation(lags[k].Column) / Deviation(target);
        }

        if (link.Curve is not { } g)
        {
            return new Tail(target, lags, weights, link.Slope, link.Slope, link.Slope);
        }

        double chord = (g.Evaluate(g.High) - g.Evaluate(g.Low)) / (g.High - g.Low);
        return new Tail(target, lags, weights, chord, g.LowSlope, g.HighSlope);
    }

    private static Finding Verdict(string check, double modulus, string continuation) => new(
        check,
        modulus < 1 ? "holds" : "not shown",
        modulus,
        FormattableString.Invariant(
            $"with each link continued {continuation}, the largest root has modulus {modulus:0.000}"));
}

/// <summary>A link far from the data.</summary>
/// <param name="Target">Whose equation it is in.</param>
/// <param name="Lags">What its index reads.</param>
/// <param name="Weights">The index's weights.</param>
/// <param name="Chord">The slope from end to end: the one c that their condition (3) asks both tails to share.</param>
/// <param name="LowSlope">The slope at the lower end.</param>
/// <param name="HighSlope">The slope at the upper end.</param>
internal sealed record Tail(int Target, Lag[] Lags, double[] Weights, double Chord, double LowSlope, double HighSlope)
{
    /// <summary>How much the choice of an end matters.</summary>
    public double Asymmetry =>
        Math.Max(Math.Abs(LowSlope - Chord), Math.Abs(HighSlope - Chord)) * Sphere.Length(Weights);
}
