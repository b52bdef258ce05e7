using ModelHost.Data;
using ModelHost.Expressions;
using ModelHost.Studies;

namespace ModelHost.Evaluation;

/// <summary>Scores the fit of one target of a simulated series against what its equations hold.</summary>
internal sealed class TruthScorer(Training training, TimeSeries series, int target, Equation equation)
{
    private readonly FitPlan plan = training.Plan!;
    private readonly FittedModel fit = training.Fit!;

    private Sample Rows => fit.Residuals.Sample;

    public TruthScore Score(SimulationStudy simulation)
    {
        Scenario scenario = simulation.ScenarioOf(series.Name);
        if (simulation.TruthOf(scenario, target) is not { } truth)
        {
            return new TruthScore();
        }

        // The equations say nothing of the terms or the noise of a logarithm or of a change.
        var means = new OneStepMeans(training.Members[0], fit.Residuals, target);
        double? freshError = series.Fresh() is { } fresh ? means.ErrorOn(fresh) : null;
        if (plan.Transforms.Count > 0)
        {
            return new TruthScore { MeanError = means.ErrorOn(series), FreshError = freshError };
        }

        IReadOnlyList<Lag[]>? kept = KeptTerms();
        Lag[]? read = kept is null
            ? null
            : [.. kept.SelectMany(lags => lags).Concat(plan.Specification.Offset?.Lags ?? []).Distinct()];
        var score = new TruthScore
        {
            MeanError = MeanError(),
            FreshError = freshError,
            ScaleError = ScaleError(),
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
        {
            Level = truth.LevelOn(plan.Specification.Family?.Link),
            Extrapolates = simulation.Grid is not null,
        }.AddTo(score);
    }

    private double? MeanError()
    {
        (ReadOnlyMemory<double> actual, ReadOnlyMemory<double> residuals) =
            (Rows.Response(target), fit.Residuals.Values[target]);
        return Distance(i => actual.Span[i] - residuals.Span[i], series.TrueMeans(target));
    }

    // A family, or a predictor that shapes its own noise, states no scale for a row.
    private double? ScaleError()
    {
        if (target < training.Scales.Count)
        {
            return Distance(i => training.Scales[target].Span[i], series.TrueScales(target));
        }

        double constant = Math.Sqrt(fit.Residuals.Values[target].ToArray().Average(residual => residual * residual));
        return fit.Predictor is INoisePredictor or FamilyPredictor
            ? null
            : Distance(_ => constant, series.TrueScales(target));
    }

    private double? Distance(Func<int, double> estimateAt, double[]? truth)
    {
        double sum = truth is null ? double.NaN : 0;
        for (int i = 0; truth is not null && i < Rows.Count; i++)
        {
            double error = estimateAt(i) - truth[Rows.TimeOf(i) - series.Data.Start];
            sum += error * error;
        }

        return double.IsFinite(sum) ? sum / Rows.Count : null;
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
