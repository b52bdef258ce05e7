using ModelHost.Reports.Charts;
using ModelHost.Reports.Reading;
using ModelHost.Reports.Writing;

namespace ModelHost.Reports.Sections;

/// <summary>The plots of an equation's residuals, and of their scale if it changes.</summary>
internal static class ResidualCharts
{
    private const double Height = 130;

    public static Chart[] Of(RunResults results, ResidualSummary residuals)
    {
        string whose = Prose.Caption(residuals.Model, results.Which(residuals.Variable));
        return
        [
            new Chart("residuals", "Residuals over time", whose)
            {
                PlotHeight = Height,
                X = TimeAxis.For(residuals.Grain),
            }.With(new Line(residuals.OverTime.ToPoints(), Pen.Data with { Width = 0.8 })),
            new Chart("residuals", "Residuals against fitted values", whose)
            {
                PlotHeight = Height,
                X = new Axis("fitted"),
            }.With(new Dots(residuals.AgainstFitted.Points, Pen.Data), new Rule(0)),
            Correlogram(residuals.Autocorrelation, whose),
            .. residuals.Scale is { } scale ? [Volatility(scale, residuals.Grain, whose)] : Array.Empty<Chart>(),
        ];
    }

    private static Chart Volatility(ThinnedLine scale, TimeGrain grain, string whose) =>
        new Chart("scale", "Standard deviation of the error over time", whose)
        {
            PerRow = 1,
            PlotHeight = Height,
            X = TimeAxis.For(grain),
        }.With(new Line(scale.ToPoints(), Pen.Main with { Width = 1.2 }), new Rule(0));

    private static Chart Correlogram(Autocorrelation autocorrelation, string whose)
    {
        Points correlations = autocorrelation.ToPoints();
        var spikes = new Points();
        for (int i = 0; i < correlations.Count; i++)
        {
            spikes.Add(correlations.X[i], 0);
            spikes.Add(correlations.X[i], correlations.Y[i]);
        }

        double bound = 1.96 / Math.Sqrt(autocorrelation.Count);
        return new Chart("residuals", "Residual autocorrelations", whose)
        {
            PlotHeight = Height,
            X = Axis.Whole("lag (dashes: 95% bounds for white noise)"),
        }.With(new Rule(bound), new Rule(-bound), new Strokes(spikes, Pen.Main with { Width = 3 }));
    }
}
