using ModelHost.Data;
using ModelHost.Documents;
using ModelHost.Transforms;

namespace ModelHost.Studies;

/// <summary>
/// Refuses, before any fit, a series that cannot serve the study's lags, transforms, families, horizon or backtest.
/// </summary>
internal sealed class LengthCheck(StudyPlan study, DocumentNode root, Binder binder)
{
    // Among thousands of series, a few examples say enough.
    private const int MostFaults = 20;

    private bool Skips => study.File.Unsuited == Unsuited.Skip;

    public void Run(CancellationToken cancellation)
    {
        int before = binder.ErrorCount;
        foreach (int index in study.Series.Distinct.TakeWhile(_ => binder.ErrorCount - before < MostFaults))
        {
            cancellation.ThrowIfCancellationRequested();
            TimeSeries series = study.Series.Shape(index);
            string subject = study.Series.Describe(series.Name);
            int? start = CheckBacktest(series, subject);
            foreach (IGrouping<string, FitPlan> family in study.Models.OfType<FitPlan>().GroupBy(plan => plan.Family))
            {
                FitPlan greediest = family.MaxBy(plan => plan.Needs.Memory + plan.Needs.Rows)!;
                if (!Skips)
                {
                    CheckLength(greediest.For(start ?? series.Observed), series, subject, start);
                    CheckTuning(family, series, subject, start);
                }

                int faults = binder.ErrorCount;
                foreach (FitPlan form in greediest.Forms.TakeWhile(_ => binder.ErrorCount == faults))
                {
                    CheckInputs(form, series, subject);
                }
            }

            if (study.Series.Input is not null && !Skips)
            {
                CheckTransforms(series);
                CheckFamilies(series);
            }
        }
    }

    private int? CheckBacktest(TimeSeries series, string subject)
    {
        if (study.File.Backtest is not { } backtest)
        {
            return null;
        }

        Place place = root["backtest"]!.PlaceOf(backtest.Start is null ? "last" : "start");
        string Label(int row) => series.Time.Label(series.Data.Start + row);
        long? start = Folds.FirstRow(backtest, series);
        string? fault = start switch
        {
            null => $"'{backtest.Start}' is not a time of these data, whose times look like {Label(0)}",
            _ when backtest.Share is not null => null,
            < 1 when backtest.Last is int last =>
                $"`last: {last}` leaves nothing to fit: {subject} has {series.Observed} rows",
            < 1 => $"the backtest starts at {backtest.Start}, with no rows before it: {subject} begins at {Label(0)}",
            _ when start >= series.Observed =>
                $"the backtest starts at {backtest.Start}, after {subject} ends at {Label(series.Observed - 1)}",
            _ when series.Observed - start < backtest.Horizon =>
                $"a backtest to horizon {backtest.Horizon} needs at least {backtest.Horizon} rows from its start, "
                + $"and {subject} has {series.Observed - start}",
            _ => null,
        };
        if (fault is not null)
        {
            binder.Report(place, fault);
        }

        return fault is null ? (int?)start : null;
    }

    private void CheckLength(FitPlan model, TimeSeries series, string subject, int? start)
    {
        int needed = model.Needs.Memory + model.Needs.Rows;
        string needs = $"model '{model.Family}' needs at least {needed} rows "
            + $"({model.Needs.Memory} for its lags and {model.Needs.Rows} to fit)";
        if (start < needed)
        {
            binder.Report(
                model.Place,
                $"{needs}, and {subject} has {start} before the backtest. "
                + $"With the {series.Observed - start} backtested rows it needs {series.Observed - start + needed}");
        }
        else if (series.Observed < needed)
        {
            binder.Report(model.Place, $"{needs}, and {subject} has {series.Observed}");
        }
        else if (series.Observed < model.LeastRows)
        {
            binder.Report(
                model.Place,
                $"model '{model.Family}' has `least-rows: {model.LeastRows}`, and {subject} has {series.Observed}. "
                + "Write `unsuited: skip` in the study to leave it out there");
        }
        else if (study.File.Backtest?.Window is int window && window < needed)
        {
            binder.Report(root["backtest"]!.PlaceOf("window"), $"{needs}, and the window has {window}");
        }
    }

    private void CheckTuning(IEnumerable<FitPlan> family, TimeSeries series, string subject, int? start)
    {
        int rows = Math.Min(start ?? series.Observed, study.File.Backtest?.Window ?? int.MaxValue);
        int before = binder.ErrorCount;
        foreach (FitPlan model in family.TakeWhile(_ => binder.ErrorCount == before))
        {
            TuningCheck.Run(model, rows, subject, binder);
        }
    }

    private void CheckInputs(FitPlan model, TimeSeries series, string subject)
    {
        int horizon = study.File.Forecast?.Horizon ?? 0;
        Frame data = series.Data;
        IEnumerable<Lag> inputs = model.Terms.Concat(model.Variance?.Terms.Select(term => term.Term) ?? [])
            .SelectMany(term => term.Lags)
            .Where(lag => lag.Column >= data.TargetCount);
        foreach (Lag lag in inputs.OrderBy(lag => lag.Steps).DistinctBy(lag => lag.Column))
        {
            ReadOnlySpan<double> future = data[lag.Column].Span[series.Observed..];
            int given = future.IndexOf(double.NaN) is >= 0 and int hole ? hole : future.Length;

            // One series among many that has no future at all fails by itself, when it is forecast.
            bool failsAlone = given == 0 && Skips && study.Series.Count > 1;
            if (given < horizon - lag.Steps && !failsAlone)
            {
                binder.Report(
                    root["forecast"]!.PlaceOf("horizon"),
                    $"a forecast of {horizon} steps needs {data.Names[lag.Column]} for {horizon - lag.Steps} rows "
                    + $"after {data.TimeLabel(data.Start + series.Observed - 1)}, and {subject} has {given}. "
                    + "Add rows with the inputs and empty targets, or end the data earlier with `to`");
            }
        }
    }

    private void CheckTransforms(TimeSeries series)
    {
        IEnumerable<IReadOnlyList<TransformStep>> chains = study.Models.OfType<FitPlan>()
            .Where(model => model.Tuning is null)
            .Select(model => model.Transforms)
            .Concat(study.Tests.Any(test => test.OnData) ? [study.Transforms] : []);
        foreach (IReadOnlyList<TransformStep> steps in chains.Distinct())
        {
            try
            {
                // An outside plugin runs only within a job, where it can fail or crash alone.
                TransformStep[] builtIn =
                    [.. steps.TakeWhile(step => step.Choice is { Plugin.File.IsBuiltIn: true, IsFaulty: false })];
                TransformChain.Estimate(builtIn, series.Data.Slice(0, series.Observed), series.Time.Period);
            }
            catch (ModelException fault)
            {
                bool inData = fault.InnerException is DomainException;
                binder.Report(
                    inData ? series.PlaceOf(((DomainException)fault.InnerException!).Row) : PlaceOf(steps),
                    (series.Name == "" ? "" : $"series '{series.Name}': ") + fault.Message);
            }
        }
    }

    private void CheckFamilies(TimeSeries series)
    {
        IEnumerable<Choice> builtIn = study.Models.OfType<FitPlan>()
            .Where(model => model is { Tuning: null, Distribution: { Plugin.File.IsBuiltIn: true, IsFaulty: false } })
            .Select(model => model.Distribution!)
            .DistinctBy(family => family.Name);
        foreach (Choice family in builtIn)
        {
            if (new CheckedFamily(family).FindFault(series.Data.Slice(0, series.Observed)) is (int row, string fault))
            {
                binder.Report(
                    series.PlaceOf(row),
                    (series.Name == "" ? "" : $"series '{series.Name}': ") + fault
                    + (series.Interpolated.Contains(row) ? ". That value was interpolated: remove `interpolate`" : ""));
            }
        }
    }

    private Place PlaceOf(IReadOnlyList<TransformStep> steps) => steps == study.Transforms
        ? root["data"]!.PlaceOf("transform")
        : study.Models.OfType<FitPlan>().First(model => model.Transforms == steps).Place;
}
