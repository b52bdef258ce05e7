using ModelHost.Results;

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

/// <summary>Sets the results of a simulation study as a table for a paper, as <c>modelhost table</c> does.</summary>
public static class SimulationTable
{
    /// <summary>One measure, for models by scenarios, rounded to its Monte Carlo errors.</summary>
    /// <param name="folder">The study's results.</param>
    /// <param name="measure">Such as <c>curve_error</c> or <c>seconds</c>; null for what ranks the models.</param>
    /// <param name="format">How to write it.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="InputException">The folder holds no simulation study, or that has no such measure.</exception>
    public static string Write(
        string folder,
        string? measure = null,
        TableFormat format = TableFormat.Markdown,
        CancellationToken cancellation = default)
    {
        MeasureTable table = MeasureTableReader.Read(folder, measure, cancellation);
        return format switch
        {
            TableFormat.Markdown => PlainTables.Markdown(table),
            TableFormat.Latex => LatexTable.Write(table),
            TableFormat.Csv => PlainTables.Csv(table),
            _ => throw new ArgumentOutOfRangeException(nameof(format)),
        };
    }
}
