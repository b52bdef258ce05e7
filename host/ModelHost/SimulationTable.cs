namespace ModelHost;

/// <summary>How a table for a paper is written.</summary>
public enum TableFormat
{
    /// <summary>A pipe table, with its caption below it.</summary>
    Markdown,

    /// <summary>A table environment that needs no package. The file compiles alone and as an input.</summary>
    Latex,

    /// <summary>Columns of means, of their errors and of marks.</summary>
    Csv,
}

/// <summary>A short way to the usual <see cref="PaperTable"/> of a simulation study.</summary>
public static class SimulationTable
{
    /// <summary>One measure, for models by scenarios, rounded to its Monte Carlo errors.</summary>
    /// <param name="folder">The study's results.</param>
    /// <param name="measure">Such as <c>curve_error</c> or <c>seconds</c>; null for what ranks the models.</param>
    /// <param name="format">How to write it.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="InputException">The folder holds no results, or they have no such measure.</exception>
    public static string Write(
        string folder,
        string? measure = null,
        TableFormat format = TableFormat.Markdown,
        CancellationToken cancellation = default) =>
        new PaperTable { Measure = measure, Format = format }.Write(folder, cancellation);
}
