using MathNet.Numerics.Statistics;
using ModelHost.Data;
using ModelHost.Evaluation;
using ModelHost.Studies;
using ModelHost.Tables;

namespace ModelHost.Results;

/// <summary>The rows of correlations.csv for one series.</summary>
internal static class CorrelationRows
{
    // Two seasons are shown if they fit within these limits, but never more than a quarter of the rows.
    private const int FewestLags = 24;
    private const int MostLags = 48;
    private const int MostInputs = 12;

    // With this many series, the 2.5% points are the second from each end. Each is as long as the latest rows.
    private const int GeneratedSeries = 79;
    private const int GeneratedRows = 1_000;

    /// <summary>Those of the data after the study's transforms, or none if the transforms fail on them.</summary>
    public static IEnumerable<CorrelationRow> OfData(StudyPlan study, TimeSeries series, Workers workers)
    {
        Frame data = series.Data.Slice(0, series.Observed);
        try
        {
            data = TransformCall.Estimate(study, data, series.Time.Period, workers).Data;
        }
        catch (ModelException)
        {
            // Each model or test that uses the transforms says why.
            return [];
        }

        return Of(series, "", CorrelationSubject.Data, data, target => data[target]);
    }

    public static IEnumerable<CorrelationRow> OfResiduals(TimeSeries series, string model, Residuals residuals) => Of(
        series,
        model,
        CorrelationSubject.Residuals,
        residuals.Sample.Data,
        target => TestedValues.ShocksOf(residuals, target));

    /// <summary>The autocorrelations of series that a fit generates, and the data's over the same rows.</summary>
    /// <exception cref="ModelException">The fit cannot generate series.</exception>
    public static List<CorrelationRow> OfGenerated(
        TimeSeries series, Member member, RandomSource random, Workers workers)
    {
        int length = Math.Min(series.Observed, GeneratedRows + member.Memory);
        Frame latest = series.Data.Slice(series.Observed - length, length);
        TimeSeries[] drawn = new BootstrapSeries(member, series with { Data = latest, Observed = length })
            .Draw(GeneratedSeries, random, workers);
        Frame data = member.Transforms.Stages(latest)[^1];
        Frame[] generated = Array.ConvertAll(drawn, one => member.Transforms.Stages(one.Data)[^1]);
        if (generated.Length < GeneratedSeries / 2)
        {
            throw new ModelException($"{GeneratedSeries - generated.Length} of {GeneratedSeries} series exploded");
        }

        List<CorrelationRow> rows = [];
        for (int target = 0; target < data.TargetCount; target++)
        {
            var key = new RowKey(series.Name, member.Name, data.Names[target]);
            var observed = new Correlogram(data[target].Span);
            int lags = Lags(series, observed);
            rows.AddRange(Own(key, CorrelationSubject.Data, observed, lags));
            rows.AddRange(Spread(key, [.. generated.Select(one => new Correlogram(one[target].Span))], lags));
        }

        return rows;
    }

    private static int Lags(TimeSeries series, Correlogram values) =>
        values.Varies ? Math.Min(values.Count / 4, Math.Clamp(2 * series.Time.Period ?? 0, FewestLags, MostLags)) : 0;

    private static IEnumerable<CorrelationRow> Of(
        TimeSeries series, string model, CorrelationSubject subject, Frame data, Func<int, ReadOnlyMemory<double>> of)
    {
        List<int> inputs = [.. Enumerable.Range(data.TargetCount, data.Names.Count - data.TargetCount)];
        inputs.RemoveAll(column => series.Categories.ContainsKey(data.Names[column]));
        for (int target = 0; target < data.TargetCount; target++)
        {
            var key = new RowKey(series.Name, model, data.Names[target]);
            var values = new Correlogram(of(target).Span);
            int lags = Lags(series, values);
            IEnumerable<CorrelationRow> cross = inputs.Take(lags > 0 ? MostInputs : 0).SelectMany(
                input => Cross(key, subject, values, data.Names[input], new Correlogram(data[input].Span), lags));
            foreach (CorrelationRow row in Own(key, subject, values, lags).Concat(cross))
            {
                yield return row;
            }
        }
    }

    private static IEnumerable<CorrelationRow> Own(RowKey key, CorrelationSubject subject, Correlogram values, int lags)
    {
        double[] correlations = values.Autocorrelations(lags), partials = Correlogram.Partials(correlations);
        return correlations.Select((correlation, i) => new CorrelationRow
        {
            Key = key,
            Subject = subject,
            Lag = i + 1,
            Correlation = correlation,
            Partial = double.IsFinite(partials[i]) ? partials[i] : null,
            Count = values.Count,
        });
    }

    private static IEnumerable<CorrelationRow> Cross(
        RowKey key, CorrelationSubject subject, Correlogram values, string name, Correlogram input, int lags) =>
        Enumerable.Range(0, input.Varies ? lags + 1 : 0).Select(lag => new CorrelationRow
        {
            Key = key,
            Subject = subject,
            Input = name,
            Lag = lag,
            Correlation = values.With(input, lag),
            Count = values.Count,
        });

    private static IEnumerable<CorrelationRow> Spread(RowKey key, List<Correlogram> generated, int lags)
    {
        generated.RemoveAll(one => !one.Varies);
        for (int lag = 1; lag <= lags && generated.Count > 0; lag++)
        {
            double[] all = [.. generated.Select(one => one.With(one, lag))];
            Array.Sort(all);
            yield return new CorrelationRow
            {
                Key = key,
                Subject = CorrelationSubject.Generated,
                Lag = lag,
                Correlation = all.Average(),
                Count = generated[0].Count,
                Lo95 = SortedArrayStatistics.QuantileCustom(all, 0.025, QuantileDefinition.R6),
                Hi95 = SortedArrayStatistics.QuantileCustom(all, 0.975, QuantileDefinition.R6),
            };
        }
    }
}
