using ModelHost.Data;
using ModelHost.Studies;

namespace ModelHost.Evaluation;

internal readonly record struct ScoredForecast(
    double Actual, ForecastSummary Summary, IReadOnlyDictionary<string, double?> Figures, ForecastError Error)
{
    public required IReadOnlyList<ScoreFault> Faults { get; init; }
}

/// <summary>Sets forecasts of a series against what was then observed.</summary>
internal sealed class ForecastScorer(TimeSeries series, Scoring scoring, ForecastFigures figures)
{
    private readonly CheckedScore[] scores = [.. scoring.Scores.Select(plan => new CheckedScore(plan.Score))];

    public ScoredForecast Score(PredictiveSample predictive, ForecastCell cell) =>
        Score(predictive.Prediction, cell, predictive.Figures(figures));

    /// <param name="forecast">The forecast.</param>
    /// <param name="cell">What it is of.</param>
    /// <param name="further">Its further figures, by their columns.</param>
    public ScoredForecast Score(Prediction forecast, ForecastCell cell, IReadOnlyDictionary<string, double?> further)
    {
        ReadOnlySpan<double> values = series.Data[cell.Target].Span;
        double actual = values[cell.Origin + cell.Step];
        double[] losses = new double[scores.Length];
        ScoreFault[] faults = [];
        for (int index = 0; index < scores.Length; index++)
        {
            try
            {
                losses[index] = scores[index].Loss(forecast, actual) ?? double.NaN;
            }
            catch (ModelException fault)
            {
                faults = [.. faults, new ScoreFault(index, fault.Message)];
            }
        }

        var summary = new ForecastSummary(forecast.Mean, forecast.Median, forecast.Central(80), forecast.Central(95));
        return new ScoredForecast(actual, summary, further, new ForecastError(cell, values[cell.Origin], losses))
        {
            Faults = faults,
        };
    }
}
