using ModelHost.Reports.Charts;
using ModelHost.Reports.Reading;
using ModelHost.Reports.Writing;

namespace ModelHost.Reports.Sections;

/// <summary>The plots of the featured models' residuals, and of their scale if it changes.</summary>
internal sealed class ResidualCharts(RunResults results)
{
    private const double Height = 130;

    private readonly List<ResidualSummary> summaries = ResidualSummary.Read(results);
    private readonly List<QuantileRow> quantiles = Featured<QuantileRow>(results);
    private readonly List<CorrelationRow> correlations = Featured<CorrelationRow>(results);

    public IEnumerable<Chart> Of(string model, string variable)
    {
        string whose = Prose.Caption(model, results.Which(variable));
        ResidualSummary? residuals = summaries.Find(it => it.Model == model && it.Variable == variable);
        List<CorrelationRow> lags = correlations.FindAll(row => row.IsOf(model, variable));
        return
        [
            .. residuals is null ? [] : Scatter(residuals, whose),
            NormalPlot(quantiles.FindAll(row => row.IsOf(model, variable)), whose),
            .. CorrelationCharts.Of(results, lags.Where(row => row.Subject == CorrelationSubject.Residuals)),
            .. CorrelationCharts.Generated(results, lags),
            .. residuals?.Scale is { } scale ? [Volatility(scale, residuals.Grain, whose)] : Array.Empty<Chart>(),
        ];
    }

    private static List<TRow> Featured<TRow>(RunResults results)
        where TRow : Row => [.. results.Folder.Read<TRow>(results.Series, key => results.Featured.Contains(key.Model))];

    private static Chart[] Scatter(ResidualSummary residuals, string whose) =>
    [
        new Chart("residuals", "Residuals over time", whose)
        {
            PlotHeight = Height,
            X = TimeAxis.For(residuals.Grain),
            Y = new Axis("residual"),
        }.With(new Line(residuals.OverTime.ToPoints(), Pen.Data with { Width = 0.8 })),
        new Chart("residuals", "Residuals against fitted values", whose)
        {
            PlotHeight = Height,
            X = new Axis("fitted"),
            Y = new Axis("residual"),
        }.With(new Dots(residuals.AgainstFitted, Pen.Data), new Rule(0)),
    ];

    private static Chart Volatility(ThinnedLine scale, TimeGrain grain, string whose) =>
        new Chart("scale", "Standard deviation of the error over time", whose)
        {
            PerRow = 1,
            PlotHeight = Height,
            X = TimeAxis.For(grain),
            Y = new Axis("standard deviation of the error"),
        }.With(new Line(scale.ToPoints(), Pen.Main with { Width = 1.2 }), new Rule(0));

    private static Chart NormalPlot(List<QuantileRow> quantiles, string whose) =>
        new Chart("residuals", "Normal probability plot", whose)
        {
            PlotHeight = Height,
            X = new Axis("normal quantile"),
            Y = new Axis("standardised residual"),
        }.With(
            new Line(Points.Of(quantiles, row => row.Normal, row => row.Normal), Pen.Reference),
            new Dots(Points.Of(quantiles, row => row.Normal, row => row.Residual), Pen.Data));
}
