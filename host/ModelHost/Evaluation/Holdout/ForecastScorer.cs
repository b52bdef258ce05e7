using ModelHost.Data;
using ModelHost.Studies;

namespace ModelHost.Evaluation;

internal readonly record struct ScoredForecast(
    double Actual, ForecastSummary Summary, IReadOnlyDictionary<string, double?> Figures, ForecastError Error);

/// <summary>Sets forecasts of a series against what was then observed.</summary>
internal sealed class ForecastScorer(TimeSeries series)
{
    private ForecastFigures Figures { get; init; } = ForecastFigures.None;

    /// <summary>Gives the figures and the scores that a study's backtest asks for.</summary>
    public static ForecastScorer For(StudyPlan study, TimeSeries series) =>
        new(series) { Figures = study.BacktestFigures };

    public ScoredForecast Score(PredictiveSample predictive, ForecastCell cell)
    {
        double actual = series.Data[cell.Target].Span[cell.Origin + cell.Step];
        ForecastSummary summary = predictive.Summarize();
        Span<Interval?> further = stackalloc Interval?[Figures.Levels.Count];
        for (int index = 0; index < further.Length; index++)
        {
            further[index] = predictive.Prediction.Central(Figures.Levels[index]);
        }

        var error = ForecastError.Of(series, cell, summary, further, predictive.Crps(actual));
        return new ScoredForecast(actual, summary, predictive.Figures(Figures), error);
    }
}
