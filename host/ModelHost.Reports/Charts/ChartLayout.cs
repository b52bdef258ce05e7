namespace ModelHost.Reports.Charts;

/// <summary>The size and lettering of a drawn chart, which differ between the report's page and print.</summary>
/// <param name="Width">In pixels, of which a letter takes <see cref="TextMetrics.Size"/>.</param>
/// <param name="PlotHeight">The height between the axes.</param>
internal sealed record ChartLayout(double Width, double PlotHeight)
{
    private const double PageWidth = 960;
    private const double Gutter = 18;

    /// <summary>In print a caption takes the title's place, and letters and axes are black.</summary>
    public bool IsForPrint { get; init; }

    /// <summary>What to write for a name in a legend or on an axis.</summary>
    public Func<string, string> Rename { get; init; } = name => name;

    public static ChartLayout OnPage(Chart chart) =>
        new(((PageWidth + Gutter) / chart.PerRow) - Gutter, chart.PlotHeight);
}
