using System.Globalization;
using ModelHost.Data;
using ModelHost.Studies;

namespace ModelHost.Evaluation;

/// <summary>A model fitted to a program's arrays. It keeps its plan and residuals, which a saved model lacks.</summary>
internal sealed class InMemoryFit
{
    private readonly ModelPlan plan;
    private readonly TimeSeries series;
    private readonly long seed;
    private readonly Training training;
    private readonly Lazy<IReadOnlyList<Equation>> equations;
    private readonly Lazy<IReadOnlyList<IReadOnlyList<double>>> fitted, errors;

    /// <exception cref="ModelException">The fit failed.</exception>
    public InMemoryFit(ModelPlan plan, TimeSeries series, long seed, Workers workers)
    {
        (this.plan, this.series, this.seed) = (plan, series, seed);
        training = new Trainer(series, seed, workers).Train(plan, ..series.Observed);
        Member[] members = MemberDefinition.Attach(training.Members, plan, series.Observed);
        Model = new ForecastingModel(plan.Name, seed, members, series, new DataOptions(), Horizon: null);
        equations = new(() => training.Plan?.Fitter.Guard(training.Fit!.Describe) ?? []);
        fitted = new(() => ByRow((actual, residual) => actual - residual));
        errors = new(() => ByRow((_, residual) => residual));
    }

    public ForecastingModel Model { get; }

    public IReadOnlyList<Equation> Equations => equations.Value;

    public IReadOnlyList<IReadOnlyList<double>> Fitted => fitted.Value;

    public IReadOnlyList<IReadOnlyList<double>> Residuals => errors.Value;

    public IReadOnlyList<Candidate> Candidates => training.Candidates;

    private Residuals OwnResiduals => training.Fit?.Residuals
        ?? throw new InvalidOperationException("A pool has no residuals of its own. Fit its members one by one.");

    public IReadOnlyList<TestOutcome> Test(Choice test, Workers workers) =>
    [
        .. OwnResiduals.Values.Select((_, target) => TestedValues
            .OfResiduals(training.Plan!, OwnResiduals, target, Equations[target])
            .Run(test, series, seed, workers)),
    ];

    /// <exception cref="InputException">The series is too short for it.</exception>
    /// <exception cref="ModelException">A fit or a score failed, or no origin gave a forecast.</exception>
    public BacktestResult RunBacktest(BacktestOptions options, Scoring scoring, Workers workers)
    {
        RefuseUnfit(options);
        var section = new BacktestSection
        {
            Last = options.Last,
            Horizon = options.Horizon,
            Every = options.Every,
            Window = options.Window,
            Refit = (options.Refit ?? int.MaxValue).ToString(CultureInfo.InvariantCulture),
        };
        Fold[] folds = [.. Folds.Of(section, series)];
        var results = new FoldResult<ScoredForecast>[folds.Length];
        var holdout =
            new Holdout(new Trainer(series, seed, folds.Length == 1 ? workers : new(1, workers.Cancellation)));
        var scorer = new ForecastScorer(series, scoring, ForecastFigures.None);
        workers.For(folds.Length, index => results[index] = holdout.Run(plan, folds[index], scorer.Score).Result);

        ScoredForecast[] scored = [.. results.SelectMany(fold => fold.Forecasts)];
        IReadOnlyList<string> targets = series.Columns.Targets;
        var card = new Scorecard(
            scoring,
            ScoreScales.Of(scoring, series.Data.Slice(0, series.Observed - options.Last)),
            [.. scored.Select(forecast => forecast.Error)],
            scored.SelectMany(forecast => forecast.Faults));
        if (card.Faults.FirstOrDefault() is { } fault)
        {
            throw new ModelException(fault);
        }

        return new BacktestResult
        {
            Forecasts = scored.Length > 0 ? [.. scored.Select(Label)] : throw new ModelException(
                "the backtest has no forecast to score: at each origin a value was missing or every path exploded"),
            Scores = [.. card.Steps.Select(step => BacktestScore.Of(step, targets[step.Target]))],
            OriginsLeftOut = (int)results.Sum(fold => fold.Origins[Holdout.Incomplete] + fold.Origins[Tally.Exploded]),
        };
    }

    private void RefuseUnfit(BacktestOptions options)
    {
        int needed = plan.Fits.Max(fit => fit.Needs.Memory + fit.Needs.Rows);
        int before = Math.Max(0, series.Observed - options.Last);
        string? fault = options switch
        {
            { Last: < 1 } or { Horizon: < 1 } or { Refit: < 1 } or { Every: < 1 } =>
                "Last, Horizon, Every and Refit must be positive",
            _ when options.Last < options.Horizon =>
                $"Last is {options.Last}, and must be at least the horizon of {options.Horizon}",
            _ when before < needed =>
                $"the model needs {needed} rows, and the series has {before} before its last {options.Last}",
            _ when options.Window < needed => $"the model needs {needed} rows, and the window has {options.Window}",
            _ => null,
        };
        if (fault is not null)
        {
            throw new InputException(new Place(nameof(BacktestOptions)), fault);
        }
    }

    private BacktestForecast Label(ScoredForecast scored)
    {
        (int target, int step) = (scored.Error.Target, scored.Error.Step);
        long origin = series.Data.Start + scored.Error.Origin;
        var forecast = new Forecast(series.Data.Names[target], step, series.Time.Label(origin + step), scored.Summary);
        return new BacktestForecast(series.Time.Label(origin), forecast, scored.Actual);
    }

    // Rows go by their times, since a fitter may have cut the frame that it was given.
    private IReadOnlyList<double>[] ByRow(Func<double, double, double> combine)
    {
        Residuals residuals = OwnResiduals;
        Sample sample = residuals.Sample;
        var columns = new IReadOnlyList<double>[series.Data.TargetCount];
        for (int target = 0; target < columns.Length; target++)
        {
            ReadOnlySpan<double> actual = sample.Response(target).Span, residual = residuals.Values[target].Span;
            double[] values = new double[series.Observed];
            Array.Fill(values, double.NaN);
            for (int i = 0; i < sample.Count; i++)
            {
                values[sample.TimeOf(i) - series.Data.Start] = combine(actual[i], residual[i]);
            }

            columns[target] = values;
        }

        return columns;
    }
}
