using ModelHost.Data;
using ModelHost.Evaluation;
using ModelHost.Tables;

namespace ModelHost.Results;

/// <summary>Turns forecasts into rows, alike for a run and for a saved model.</summary>
internal static class ForecastRows
{
    public static IEnumerable<ForecastRow> Of(string series, string model, IEnumerable<Forecast> forecasts) =>
        forecasts.Select(forecast => new ForecastRow
        {
            Key = new RowKey(series, model, forecast.Variable),
            Step = forecast.Step,
            Time = forecast.Time,
            Mean = forecast.Summary.Mean,
            Median = forecast.Summary.Median,
            Lo80 = forecast.Summary.Interval80?.From,
            Hi80 = forecast.Summary.Interval80?.To,
            Lo95 = forecast.Summary.Interval95?.From,
            Hi95 = forecast.Summary.Interval95?.To,
        });

    public static IEnumerable<BacktestRow> Of(TimeSeries series, string model, FoldResult fold)
    {
        foreach ((double actual, ForecastSummary summary, ForecastError error) in fold.Forecasts)
        {
            long origin = series.Data.Start + error.Origin;
            yield return new BacktestRow
            {
                Key = new RowKey(series.Name, model, series.Data.Names[error.Target]),
                Origin = series.Time.Label(origin),
                Step = error.Step,
                Time = series.Time.Label(origin + error.Step),
                Actual = actual,
                Mean = summary.Mean,
                Median = summary.Median,
                Lo80 = summary.Interval80?.From,
                Hi80 = summary.Interval80?.To,
                Lo95 = summary.Interval95?.From,
                Hi95 = summary.Interval95?.To,
            };
        }
    }
}
