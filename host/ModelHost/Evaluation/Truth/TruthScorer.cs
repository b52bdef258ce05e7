using ModelHost.Data;
using ModelHost.Expressions;
using ModelHost.Studies;

namespace ModelHost.Evaluation;

/// <summary>Scores the fit of one target of a simulated series against what its equations hold.</summary>
internal sealed class TruthScorer(FitPlan plan, FittedModel fit, TimeSeries series, int target, Equation equation)
{
    private Sample Rows => fit.Residuals.Sample;

    public TruthScore Score(SimulationStudy simulation)
    {
        // The equations say nothing of the mean of a logarithm or of a change.
        Scenario scenario = simulation.ScenarioOf(series.Name);
        if (plan.Transforms.Count > 0 || simulation.TruthOf(scenario, target) is not { } truth)
        {
            return new TruthScore();
        }

        IReadOnlyList<Lag[]>? kept = KeptTerms();
        Lag[]? read = kept is null
            ? null
            : [.. kept.SelectMany(lags => lags).Concat(plan.Specification.Offset?.Lags ?? []).Distinct()];
        var score = new TruthScore
        {
            MeanError = MeanError(),
            FalseTerms = truth.Terms is null ? null : read?.Except(truth.Terms).Count(),
            MissedTerms = read is null ? null : truth.Terms?.Except(read).Count(),
        };
        Lag[] candidates = read
            ?? [.. plan.Specification.AllTerms.Concat(plan.Terms).SelectMany(t => t.Lags).Distinct()];
        if (truth.CurvesOn(plan.Specification.Family?.Link) is not { } curves
            || AdditiveEffects.Of(plan, fit, target, candidates) is not { } effects)
        {
            return score;
        }

        var bands = new ReportedBands(equation, plan.Specification, kept ?? []);
        return new CurveScorer(effects, bands, curves, column => simulation.GridOf(scenario, column))
            .AddTo(score);
    }

    private double? MeanError()
    {
        double[] means = series.TrueMeans(target)!;
        ReadOnlySpan<double> actual = Rows.Response(target).Span, residuals = fit.Residuals.Values[target].Span;
        double sum = 0;
        for (int i = 0; i < actual.Length; i++)
        {
            double error = actual[i] - residuals[i] - means[Rows.TimeOf(i) - series.Data.Start];
            sum += error * error;
        }

        return double.IsFinite(sum) ? sum / actual.Length : null;
    }

    // The lags of each term that the model kept or switches on; null unless it describes itself by its terms.
    private List<Lag[]>? KeptTerms()
    {
        IEnumerable<string> switches = equation.Coefficients.Select(coefficient => coefficient.ThresholdOf)
            .Concat(equation.Curves.Where(curve => curve.Kind == CurveKind.Coefficient).Select(curve => curve.Against))
            .OfType<string>()
            .Distinct();
        List<Lag[]?> terms =
        [
            .. equation.Terms.Where(term => term.Form != TermForm.Dropped).Select(term => LagsOf(term.Term)),
            .. switches.Select(LagsOf),
        ];
        return equation.Terms.Count == 0 || terms.Contains(null) ? null : terms.ConvertAll(lags => lags!);
    }

    private Lag[]? LagsOf(string name)
    {
        if (plan.Specification.AllTerms.Concat(plan.Terms).FirstOrDefault(term => term.Name == name) is { } given)
        {
            return [.. given.Lags];
        }

        try
        {
            return ExpressionTerm.Parse(name, series.Data.Names) is [{ Lags.Count: > 0 } own] ? [.. own.Lags] : null;
        }
        catch (ExpressionException)
        {
            return null;
        }
    }
}
