using ModelHost.Data;
using ModelHost.Evaluation;
using ModelHost.Tables;

namespace ModelHost.Results;

/// <summary>Turns forecasts into rows, alike for a run and for a saved model.</summary>
internal static class ForecastRows
{
    public static IEnumerable<ForecastRow> Of(ForecastingModel model, PooledPaths paths)
    {
        foreach ((Forecast forecast, IReadOnlyDictionary<string, double?> figures) in model.Summarize(paths))
        {
            yield return new ForecastRow
            {
                Key = new RowKey(model.Series.Name, model.Name, forecast.Variable),
                Step = forecast.Step,
                Time = forecast.Time,
                Mean = forecast.Summary.Mean,
                Median = forecast.Summary.Median,
                Lo80 = forecast.Summary.Interval80?.From,
                Hi80 = forecast.Summary.Interval80?.To,
                Lo95 = forecast.Summary.Interval95?.From,
                Hi95 = forecast.Summary.Interval95?.To,
                Figures = figures,
            };
        }
    }

    /// <summary>Some of the paths, taken evenly so that the members of a pool keep their shares.</summary>
    public static IEnumerable<PathRow> Of(ForecastingModel model, SamplePaths paths, int count)
    {
        string[] times = [.. Enumerable.Range(1, paths.Horizon).Select(model.TimeAt)];
        return from target in Enumerable.Range(0, paths.TargetCount)
               let key = new RowKey(model.Series.Name, model.Name, model.Series.Data.Names[target])
               from path in Enumerable.Range(0, count)
               from step in Enumerable.Range(1, paths.Horizon)
               select new PathRow
               {
                   Key = key,
                   Path = path + 1,
                   Step = step,
                   Time = times[step - 1],
                   Value = paths[target, step].Span[(int)((long)path * paths.Count / count)],
               };
    }

    public static IEnumerable<BacktestRow> Of(TimeSeries series, string model, FoldResult<ScoredForecast> fold)
    {
        foreach ((double actual, ForecastSummary summary, var figures, ForecastError error) in fold.Forecasts)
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
                Figures = figures,
            };
        }
    }
}
