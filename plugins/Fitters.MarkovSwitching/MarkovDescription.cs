using MathNet.Numerics;
using static System.FormattableString;

namespace ModelHost.Fitters.MarkovSwitching;

/// <summary>Each regime's coefficients and moves, and its probability over time.</summary>
internal static class MarkovDescription
{
    private const double NormalQuantile = 1.959963984540054;

    public static Equation Of(MarkovFit fit, Specification specification, int order)
    {
        SwitchingDesign design = fit.Design;
        SwitchingParameters estimates = fit.Best!.Parameters;
        var information = new ObservedInformation(design.Regression, estimates, fit.Options.SwitchingVariance);
        int[] rows = design.Sample.Rows.ToArray();
        double[] AtRows(double[] steps) => Array.ConvertAll(rows, row => Math.Min(1, steps[row - rows[0]]));
        double[][] probabilities =
            estimates.Regimes == 1 ? [] : Array.ConvertAll(design.Regression.Expect(estimates).Weights, AtRows);
        string[] doubts = estimates.Regimes == 1 || fit.BeatsOneRegime
            ? []
            : [$"the selector prefers one regime to these {estimates.Regimes}, which may be chance"];
        return new Equation
        {
            DegreesOfFreedom = fit.DegreesOfFreedom,
            LikelihoodVariance = fit.LikelihoodVariance,
            Order = specification.Orders.To > 0 ? order : null,
            Converged = fit.Best.Converged,
            Messages = [.. design.Messages, .. doubts],
            Terms =
            [
                .. specification.AllTerms.Select(term => design.Terms.Any(kept => kept.Name == term.Name)
                    ? new TermSummary(term.Name, TermForm.Linear, estimates.Regimes)
                    : new TermSummary(term.Name, TermForm.Dropped, 0)),
            ],
            Coefficients =
            [
                .. from regime in Enumerable.Range(0, estimates.Regimes)
                   from coefficient in Coefficients(design, estimates, information, regime)
                   select coefficient with { Regime = estimates.Regimes > 1 ? regime + 1 : null },
            ],
            Trajectories = [.. probabilities.Select((own, k) => new Trajectory($"probability of regime {k + 1}", own))],
            Findings = [.. probabilities.Select((own, k) => Occupancy(k, own.Sum(), estimates.Chain))],
        };
    }

    private static Finding Occupancy(int regime, double rows, MarkovChain chain)
    {
        double spell = 1 / (1 - chain.Transitions[regime][regime]);
        string detail = Invariant($"regime {regime + 1} holds about {rows:F0} rows, and lasts {spell:F1} on average");
        return new Finding("regime", $"regime {regime + 1}", rows, detail);
    }

    private static IEnumerable<Coefficient> Coefficients(
        SwitchingDesign design, SwitchingParameters estimates, ObservedInformation information, int regime)
    {
        Coefficient Estimate(string name, Func<SwitchingParameters, double> function) =>
            information.WithErrors(new(name, function(estimates), null), function);

        if (design.Intercept)
        {
            yield return Estimate(Coefficient.Intercept, at => design.Mean(at.Coefficients[regime]).Intercept);
        }

        foreach ((int j, Term term) in design.Terms.Index())
        {
            yield return Estimate(term.Name, at => design.Mean(at.Coefficients[regime]).Slopes[j]);
        }

        yield return AsVariance(Estimate("(variance)", at => Math.Pow(design.Unit * at.Scales[regime], 2)));
        if (estimates.Regimes > 1)
        {
            yield return AsProbability(Estimate("(stay)", at => at.Chain.Transitions[regime][regime]));
        }

        // With two regimes, the other move is 1 less the stay.
        foreach (int to in Enumerable.Range(0, estimates.Regimes).Where(to => to != regime && estimates.Regimes > 2))
        {
            yield return AsProbability(Estimate($"(to {to + 1})", at => at.Chain.Transitions[regime][to]));
        }
    }

    // Intervals are symmetric in the log or the log odds, and so keep to the values that are possible.
    private static Coefficient AsVariance(Coefficient variance) =>
        Math.Exp(NormalQuantile * (variance.RobustError?.Value ?? double.NaN) / variance.Estimate) is var factor
        && double.IsFinite(factor * variance.Estimate)
            ? variance with { Interval95 = new Interval(variance.Estimate / factor, variance.Estimate * factor) }
            : variance;

    private static Coefficient AsProbability(Coefficient probability)
    {
        if (probability is not { Estimate: double p, RobustError.Value: double error })
        {
            return probability;
        }

        double odds = SpecialFunctions.Logit(p), margin = NormalQuantile * error / (p * (1 - p));
        return probability with
        {
            Interval95 = new(SpecialFunctions.Logistic(odds - margin), SpecialFunctions.Logistic(odds + margin)),
        };
    }
}
