using ModelHost.Reports.Charts;
using ModelHost.Reports.Reading;
using ModelHost.Reports.Writing;

namespace ModelHost.Reports.Sections;

/// <summary>Plots of correlations over lags.</summary>
internal static class CorrelationCharts
{
    private const double Height = 130;
    private const int MostInputs = 4;

    /// <summary>The autocorrelations, partial autocorrelations and cross-correlations of data or residuals.</summary>
    /// <param name="results">The run.</param>
    /// <param name="rows">Those of one variable and subject.</param>
    public static IEnumerable<Chart> Of(RunResults results, IEnumerable<CorrelationRow> rows)
    {
        foreach (CorrelationRow[] lags in rows.GroupBy(row => row.Input).Take(1 + MostInputs).Select(g => g.ToArray()))
        {
            bool ofData = lags[0].Subject == CorrelationSubject.Data;
            string Title(string what) => ofData ? char.ToUpperInvariant(what[0]) + what[1..] : $"Residual {what}";
            if (lags[0].Input == "")
            {
                yield return Spikes(results, Title("autocorrelations"), lags, row => row.Correlation);
                yield return Spikes(results, Title("partial autocorrelations"), lags, row => row.Partial);
            }
            else
            {
                yield return Spikes(results, Title($"correlations with {lags[0].Input}"), lags, row => row.Correlation);
            }
        }
    }

    /// <summary>The data's autocorrelations among those of series that the model generates.</summary>
    /// <param name="results">The run.</param>
    /// <param name="rows">Those of one model and variable.</param>
    public static IEnumerable<Chart> Generated(RunResults results, List<CorrelationRow> rows)
    {
        Points PointsOf(CorrelationSubject subject, Func<CorrelationRow, double?> value) =>
            Points.Of(rows.Where(row => row.Subject == subject), row => row.Lag, value);

        const CorrelationSubject Model = CorrelationSubject.Generated;
        if (rows.Exists(row => row.Subject == Model))
        {
            yield return Blank(results, "Autocorrelations of data and model", rows[0], "lag").With(
                new Rule(0),
                new Line(PointsOf(Model, row => row.Correlation), Pen.Main) { Label = "model" },
                new ShadedBand(PointsOf(Model, row => row.Lo95), PointsOf(Model, row => row.Hi95), Pen.PaleTint)
                {
                    Label = "95% of its series",
                },
                new Dots(PointsOf(CorrelationSubject.Data, row => row.Correlation), Pen.Data)
                {
                    Label = "data",
                    Diameter = 5,
                    Opacity = 1,
                });
        }
    }

    private static Chart Blank(RunResults results, string title, CorrelationRow row, string axis) =>
        new("correlations", title, Prose.Caption(row.Model, results.Which(row.Variable)))
        {
            PlotHeight = Height,
            X = Axis.Whole(axis),
        };

    private static Chart Spikes(
        RunResults results, string title, CorrelationRow[] lags, Func<CorrelationRow, double?> value)
    {
        var spikes = new Points();
        foreach (CorrelationRow row in lags.Where(row => value(row) is not null))
        {
            spikes.Add(row.Lag, 0);
            spikes.Add(row.Lag, value(row));
        }

        // Two unrelated series that are each autocorrelated pass the bounds far more often than 5% of the time.
        var strokes = new Strokes(spikes, Pen.Main with { Width = 3 });
        double bound = 1.96 / Math.Sqrt(lags[0].Count);
        return lags[0] is { Subject: CorrelationSubject.Data, Input: not "" }
            ? Blank(results, title, lags[0], "lag of the input").With(new Rule(0), strokes)
            : Blank(results, title, lags[0], "lag (dashes: 95% bounds for white noise)")
                .With(new Rule(bound), new Rule(-bound), strokes);
    }
}
