using ModelHost.Numerics;
using static System.FormattableString;

namespace ModelHost.Fitters.ErrorCorrection;

/// <summary>
/// The equations of a fit. Each relation is reported with the target that it starts from, and what concerns the whole
/// system with the first target.
/// </summary>
/// <param name="fit">The model.</param>
/// <param name="linear">The same with one regime.</param>
/// <param name="johansen">The estimates that no option constrains.</param>
/// <param name="options">The fitter's options.</param>
/// <param name="context">That of the fit.</param>
internal sealed class CorrectionDescription(
    CorrectionFit fit, CorrectionFit linear, Johansen johansen, ErrorCorrectionOptions options, FitContext context)
{
    private const double Level = 0.05;

    private readonly ChangeSystem system = fit.System;

    private bool Switches => fit.Threshold is not null;

    private string[] Names => [.. fit.Relations.Select((_, i) => $"{RelationName(i)}(-1)"), .. system.ShortRunNames];

    public IReadOnlyList<Equation> Equations()
    {
        Equation[] equations = [.. Enumerable.Range(0, system.Targets).Select(Of)];
        TestResult[] traces = TraceTest.Of(system, johansen);
        Finding[] verdict = traces.Length > 0 ? [Cointegration(traces)] : [];
        equations[0] = equations[0] with
        {
            Tests = [.. traces, .. Switches ? SupLmTest.Run(linear, options, context) : []],
            Findings = [.. verdict, .. Switches ? fit.Regimes.Select(Occupancy) : []],
            Messages =
            [
                .. verdict.Where(finding => finding.Value != options.Rank).Select(finding => finding.Detail),
                .. Switches ? SearchMessages() : [],
                .. equations[0].Messages,
            ],
        };
        return equations;
    }

    private string RelationName(int relation) => options.Rank == 1 ? "relation" : $"relation{relation + 1}";

    private Equation Of(int target) => new()
    {
        DegreesOfFreedom = fit.DegreesOfFreedom(options),
        Order = system.Specification.Orders.To > 0 ? system.Order : null,
        RegimeVariance = Switches ? RegimeVariance(target) : null,
        Messages =
        [
            .. fit.Regimes.SelectMany((regime, i) => regime.Solver.DescribeDependent(Names)
                .Select(message => Switches ? $"in regime {i + 1}, {message}" : message)),
        ],
        Coefficients =
        [
            .. target < options.Rank ? LongRun(target) : [],
            .. fit.Regimes.SelectMany((regime, i) => ShortRun(regime, target)
                .Select(coefficient => coefficient with { Regime = Switches ? i + 1 : null })),
        ],
        Trajectories = target < options.Rank ? [new Trajectory(Names[target], fit.Regressors[target])] : [],
    };

    private double RegimeVariance(int target) => Math.Exp(
        fit.Regimes.Sum(regime => regime.Positions.Length
            * Math.Log(regime.Equations[target].ResidualSumOfSquares / regime.Positions.Length))
        / system.Sample.Count);

    // No distribution is known for the beta and the threshold of two regimes, so they have no standard errors.
    private IEnumerable<Coefficient> LongRun(int relation)
    {
        foreach ((int j, double beta) in fit.Betas[relation].Index())
        {
            yield return Switches || options.Beta.Count > 0
                ? new Coefficient(BetaName(j), beta, null)
                : new Coefficient(BetaName(j), beta, johansen.StandardErrors[relation][j])
                {
                    RobustError = johansen.RobustError(relation, j),
                };
        }

        if (fit.Threshold is double threshold)
        {
            yield return new Coefficient($"{Coefficient.Threshold}1", threshold, null) { ThresholdOf = Names[0] };
        }
    }

    private string BetaName(int position) => $"beta({system.Specification.Targets[options.Rank + position]})";

    private IEnumerable<Coefficient> ShortRun(CorrectionRegime regime, int target)
    {
        Regression equation = regime.Equations[target];
        return regime.Solver.Describe(equation, Names, equation.Variance, mayBeCorrelated: false);
    }

    // The rank is the first that is not rejected.
    private Finding Cointegration(TestResult[] traces)
    {
        int rank = traces.TakeWhile(test => test.PValue < Level).Count();
        string detail =
            rank == 0 ? Invariant($"the targets may not be cointegrated (trace test, p = {traces[0].PValue:F3}), ")
                + "so the relation may be spurious. Consider a linear model of their differences"
            : rank == system.Targets ? "the trace tests find every target stationary, so a linear model of the levels "
                + "may suit them better"
            : rank == options.Rank ? $"the trace tests at 5% find a rank of {rank}, as in the model"
            : $"the trace tests at 5% find a rank of {rank}, and the model has `rank: {options.Rank}`";
        string verdict = rank == 0 ? "not shown" : rank == system.Targets ? "stationary" : "found";
        return new Finding("cointegration", verdict, rank, detail);
    }

    private Finding Occupancy(CorrectionRegime regime, int index)
    {
        string condition = Invariant($"{Names[0]} {(index == 0 ? "<=" : ">")} {fit.Threshold:G5}");
        int rows = regime.Positions.Length;
        return new("regime", $"regime {index + 1}", rows, $"regime {index + 1} has {rows} rows, where {condition}");
    }

    private IEnumerable<string> SearchMessages()
    {
        int least = RelationSearch.LeastRows(system, options);
        if (Array.FindIndex(fit.Regimes, regime => regime.Positions.Length == least) is >= 0 and int smallest)
        {
            yield return $"regime {smallest + 1} has only the {least} rows that it must keep, so the threshold may "
                + "lie further out, or there may be none";
        }

        foreach ((int j, Interval limits) in RelationSearch.Limits(options, johansen).Index())
        {
            if (!limits.IsFixed && (fit.Betas[0][j] == limits.From || fit.Betas[0][j] == limits.To))
            {
                yield return Invariant($"{BetaName(j)} is at an end of its search, from {limits.From:G5} to ")
                    + Invariant($"{limits.To:G5}. Give `beta` wider limits");
            }
        }
    }
}
