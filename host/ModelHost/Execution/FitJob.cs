using ModelHost.Data;
using ModelHost.Evaluation;
using ModelHost.Expressions;
using ModelHost.Results;
using ModelHost.Saving;
using ModelHost.Studies;
using ModelHost.Tables;

namespace ModelHost.Execution;

/// <summary>Fits a model to all rows of a series, then describes, saves, forecasts and shocks it.</summary>
internal sealed class FitJob(StudyPlan study, ModelPlan plan, Trainer trainer, JobResult result)
{
    // From here on a fit's working columns may take hundreds of megabytes, and a collection is brief beside the fit.
    private const int ManyRows = 500_000;

    private readonly TimeSeries series = trainer.Series;
    private readonly Workers workers = trainer.Workers;

    private long Seed => study.File.Seed;

    // Each stage adds its rows only once it is whole, so a late failure keeps the earlier results and no half row.
    public void Run(bool isPlotted)
    {
        bool forIntervals = study.File.Forecast is not null || study.Writes(Output.SavedModels);
        Trainer whole = trainer with
        {
            ForIntervals = forIntervals,
            Horizon = study.File.Forecast?.Horizon ?? study.File.Backtest?.Horizon ?? 1,
        };
        Training training = result.Time(Stage.Fit, () => whole.Train(plan, ..series.Observed));
        new TrainingRecord(study, plan, training, result).AddWholeFit();
        result.Parts.Add(training.Fit is { } fit ? Describe(training, fit, isPlotted) : Weights(training));
        if (training.Plan is { } own && study is { File.Backtest: null, Models.Count: > 1, IsRankedByTruth: false })
        {
            result.Rows.AddRange(new SharedRows(study, series, trainer).Of(own, training, result.Fits));
        }

        if (IsTooPersistent(training))
        {
            result.Messages.Add(new ModelMessage(PersistenceCheck.Advice));
        }

        int? horizon = study.File.Forecast?.Horizon;
        Member[] members = MemberDefinition.Attach(training.Members, plan, series.Observed);
        var model = new ForecastingModel(plan.Name, Seed, members, series, study.File.Data, horizon)
        {
            Figures = study.ForecastFigures,
        };
        if (study.Writes(Output.SavedModels))
        {
            string file = FileNames.SavedModel(series.Name, plan.Name);

            // Saving reads a predictor's properties, which in a built-in one do no work that could overrun.
            var saved = training.Members.Any(member => member.Fitter.IsOutside)
                ? Call("saving", _ => SavedModelWriter.Write(model))
                : SavedModelWriter.Write(model);
            result.Parts.Add(new FilePart(file, Header: "", [saved]));
        }

        if (horizon is int steps)
        {
            result.Parts.Add(result.Time(Stage.Forecast, () => Forecast(model, steps)));
        }

        if (study.File.Impulse is { } impulse)
        {
            ImpulseResult responses = result.Time(Stage.Forecast, () => ImpulseAnalysis.Run(model, impulse, workers));
            result.Messages.AddRange(responses.Notes.Select(note => new ModelMessage(note)));
            result.Parts.AddRows(ResponseRows.Of(model, responses));
        }
    }

    private bool IsTooPersistent(Training training)
    {
        int horizon = Math.Max(study.File.Forecast?.Horizon ?? 0, study.File.Backtest?.Horizon ?? 0);
        return PersistenceCheck.Concerns(training, horizon) && Call("check of persistence", limited =>
            training.Plan!.Fitter.Guard(() => PersistenceCheck.Fails(training, series, horizon, limited)));
    }

    private FileParts Forecast(ForecastingModel model, int steps)
    {
        PooledPaths paths = model.Draw(steps, workers);
        result.Paths.Add(paths.Events);
        ForecastRow[] forecasts = [.. ForecastRows.Of(model, paths)];
        double MeanAt(int target, int step) => forecasts[target * steps + step - 1].Mean;
        if (RunawayCheck.Describe(series.Data.Slice(0, series.Observed), MeanAt, steps) is { } runaway)
        {
            result.Messages.Add(new ModelMessage(runaway));
        }

        var parts = new FileParts();
        parts.AddRows(forecasts);
        if (study.File.Forecast?.Paths is > 0 and int wanted)
        {
            SamplePaths all = paths.ToSamplePaths();
            parts.AddRows(ForecastRows.Of(model, all, Math.Min(wanted, all.Count)));
            if (all.Count < wanted)
            {
                result.Messages.Add(new($"paths.csv has {all.Count} of its paths, as its forecaster gave no more"));
            }
        }

        return parts;
    }

    private FileParts Describe(Training training, FittedModel fit, bool isPlotted)
    {
        Member member = training.Members[0];
        IReadOnlyList<Equation> equations = result.Time(
            Stage.Describe, () => Call("description", _ => member.Fitter.Guard(fit.Describe)));
        if (equations.Count != series.Data.TargetCount)
        {
            throw new ModelException(
                $"{member.Fitter.Plugin} described {equations.Count} of {series.Data.TargetCount} targets");
        }

        if (fit.Residuals.Sample.Count >= ManyRows)
        {
            // The collector would keep the fit's working columns until long after the tables had been added to them.
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }

        IReadOnlyList<Finding> longRun = LongRunOf(member);
        if (longRun is [{ Verdict: LongRun.Diverges, Detail: string divergence }, ..])
        {
            result.Messages.Add(new ModelMessage($"it is unstable: {divergence}"));
        }

        var parts = new FileParts();
        var tests = new TestRunner(study, series, result, workers);
        foreach ((int target, Equation equation) in equations.Index())
        {
            result.Fits.Add(FitSummary.Of(fit.Residuals, target, equation));
            result.Messages.AddRange(LikeMessages.Group(equation).Select(message => new ModelMessage(message, target)));
            if (study.Series.Simulation is { } simulation)
            {
                var scorer = new TruthScorer(training, series, target, equation);
                result.Truth.Add(Call("score against the truth", _ => scorer.Score(simulation)));
            }

            var rows = new FitRows(parts, series, plan.Name, target);
            Finding[] findings =
            [
                .. equation.Findings,
                .. longRun.Skip(target).Take(1),
                .. LeftOut(fit.Residuals),
                .. ResidualCorrelation.Find(fit.Residuals, target, series.Time.Period),
            ];
            TermFamily[] families = ProfileRows.FamiliesOf(training.Plan!, series, member.Factors, equation);
            CoefficientRow[] coefficients =
                [.. CoefficientRows.Of(rows.Key, equation, fit.Residuals.Sample, member.Transforms)];
            rows.Write(equation with { Findings = findings }, families);
            parts.AddRows(coefficients);
            if (study.Writes(Output.Curves))
            {
                parts.AddRows(families.SelectMany(family => ProfileRows.Of(family, coefficients)));
                rows.Write(equation.Curves, withPartials: isPlotted);
                rows.Write(equation.Surfaces);
                rows.WriteCurves(isPlotted ? equation.Subsets : []);
            }

            if (study.Writes(Output.Fitted))
            {
                rows.Write(fit.Residuals, training.Scales.ElementAtOrDefault(target), workers);
                rows.Write(equation.Trajectories, fit.Residuals.Sample, workers);
            }

            tests.OnResiduals(rows, training.Plan!, fit.Residuals, target, equation);
        }

        if (isPlotted)
        {
            parts.Add(result.Time(Stage.Describe, () => FitChecks.Of(series, member, fit.Residuals, Seed, workers)));
        }

        return parts;
    }

    private IReadOnlyList<Finding> LongRunOf(Member member)
    {
        int origin = series.Observed - 1;
        MemberForecaster forecaster = member.On(series, origin);
        return Call("check of stability", limited => member.Fitter.Guard(
            () => LongRun.Of(forecaster.Request(origin, LongRun.Steps, new RandomSource(Seed), limited))));
    }

    private T Call<T>(string action, Func<Workers, T> code) =>
        new PluginCall(action, plan.Name).Run((plan as FitPlan)?.TimeLimit ?? study.File.TimeLimit, workers, code);

    private IEnumerable<Finding> LeftOut(Residuals residuals)
    {
        int count = series.Observed - residuals.Sample.Rows[0] - residuals.Sample.Count;
        return count > 0
            ? [new Finding("rows", "left out", count, $"{count} rows miss a value or a lag, and were not fitted")]
            : [];
    }

    private FileParts Weights(Training pool)
    {
        var parts = new FileParts();
        foreach (Member member in pool.Members)
        {
            string detail = FormattableString.Invariant($"{member.Name} gives {100 * member.Weight:F1}% of the paths");
            var finding = new Finding("weight", member.Name, member.Weight, detail);
            parts.AddRow(DiagnosticRow.Of(new RowKey(series.Name, plan.Name, ""), finding));
        }

        return parts;
    }
}
