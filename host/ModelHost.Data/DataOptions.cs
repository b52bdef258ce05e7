using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ModelHost.Data;

/// <summary>What one row of the file holds.</summary>
internal enum TableLayout
{
    /// <summary>One time.</summary>
    Times,

    /// <summary>One year, with a column for each month or quarter.</summary>
    Years,

    /// <summary>One series, with a column for each time.</summary>
    Columns,

    /// <summary>One series, with its values in order and no times.</summary>
    Rows,
}

/// <summary>What sets the distance between rows.</summary>
internal enum RowSpacing
{
    /// <summary>Their times, so that a skipped time is a hole.</summary>
    Time,

    /// <summary>Nothing: the times only put the rows in order, and the rows are then numbered from 1.</summary>
    Rows,
}

/// <summary>How to read a data file. Whatever is left out is guessed, and the guess is reported.</summary>
internal record DataOptions
{
    [Description("The time column, a list such as [year, month], or none to count the rows.")]
    public IReadOnlyList<string> Time { get; init; } = [];

    [Description("The column, or a list such as [store, item], that splits the file into many series.")]
    public IReadOnlyList<string> Series { get; init; } = [];

    [Description("The first time to use.")]
    public string? From { get; init; }

    [Description("The last time to use. Later rows still give their known inputs.")]
    public string? To { get; init; }

    [Description("The sheet of a workbook, or the file in a zip archive, by name or by number from 1.")]
    public string? Sheet { get; init; }

    [Description("The encoding of a text file, such as utf-8, utf-16 or windows-1250.")]
    public string? Encoding { get; init; }

    [Description("What separates cells: comma, semicolon, tab, pipe, space, none, or any one character.")]
    public string? Delimiter { get; init; }

    [Description("The decimal mark: point or comma.")]
    public string? Decimal { get; init; }

    [Description("The number of lines above the table and its header.")]
    [Range(0, DataLimits.Rows)]
    public int? Skip { get; init; }

    [Description("Whether the table has a row of column names: true or false.")]
    public bool? Header { get; init; }

    [Description("The number of rows below the table, not counting blank lines and comments.")]
    [Range(0, DataLimits.Rows)]
    public int? Footer { get; init; }

    [Description("What a row holds: one time (times), a year of months or quarters (years), a series with a column "
        + "per time (columns), or a series with no times (rows).")]
    public TableLayout? Layout { get; init; }

    [Description("Which times to read where a file mixes them: yearly, half-yearly, quarterly, monthly or dated.")]
    public string? Frequency { get; init; }

    [Description("How times are written: dmy, mdy, ymd, a pattern such as dd/MM/yyyy, yq, year, fiscal, isoweek, "
        + "epiweek, excel, unix or number.")]
    public string? DateFormat { get; init; }

    [Description("The zone whose clock the times follow, such as Europe/Berlin, or UTC for one that never changes.")]
    public string? TimeZone { get; init; }

    [Description("Words and numbers that mark a missing value. When set, no number is guessed to be such a mark.")]
    public IReadOnlyList<string> Missing { get; init; } = [];

    [Description("Whether rows are spaced by their times (time), or are consecutive whatever their times (rows).")]
    public RowSpacing Spacing { get; init; } = RowSpacing.Time;

    [Description("Whether to fill holes with a straight line between their neighbours.")]
    public bool Interpolate { get; init; }
}
