using System.Globalization;

namespace ModelHost.Abstractions;

/// <summary>
/// Evenly spaced rows of one series on the modelling scale: the targets first, then the known inputs. NaN marks a
/// value that was not observed; every other value is finite.
/// </summary>
public sealed class Frame
{
    private readonly IReadOnlyList<ReadOnlyMemory<double>> columns;

    /// <summary>Wraps columns of equal length, without copying them.</summary>
    /// <param name="names">The name of each column.</param>
    /// <param name="targetCount">How many of the columns, from the first, are targets.</param>
    /// <param name="columns">The values of each column.</param>
    public Frame(IReadOnlyList<string> names, int targetCount, IReadOnlyList<ReadOnlyMemory<double>> columns)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(columns.Count, names.Count);
        ArgumentOutOfRangeException.ThrowIfLessThan(targetCount, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(targetCount, names.Count);
        if (columns.Any(column => column.Length != columns[0].Length))
        {
            throw new ArgumentException("The columns differ in length.", nameof(columns));
        }

        Names = names;
        TargetCount = targetCount;
        this.columns = columns;
    }

    /// <summary>The name of each column.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>How many of the columns, from the first, are targets.</summary>
    public int TargetCount { get; }

    /// <summary>The number of rows.</summary>
    public int Length => columns[0].Length;

    /// <summary>
    /// The time of the first row, counted in rows from a fixed epoch. A date has the same time in every slice and
    /// file, so time modulo the period is the season (0 for January in monthly data).
    /// </summary>
    public long Start { get; init; }

    /// <summary>Writes a time as the user knows it, for messages.</summary>
    public Func<long, string> TimeLabel { get; init; } = time => (time + 1).ToString(CultureInfo.InvariantCulture);

    /// <summary>
    /// For step h of a direct forecast, the h - 1 rows between the last known target and the one to predict; otherwise
    /// 0. <see cref="Histories"/> count the lags of targets from before the gap, so a fitter need not know of it.
    /// </summary>
    public int Gap { get; private init; }

    /// <summary>The values of one column.</summary>
    public ReadOnlyMemory<double> this[int column] => columns[column];

    /// <summary>A view of <paramref name="length"/> rows from row <paramref name="first"/>.</summary>
    public Frame Slice(int first, int length) =>
        new(Names, TargetCount, [.. columns.Select(column => column.Slice(first, length))])
        {
            Start = Start + first,
            TimeLabel = TimeLabel,
            Gap = Gap,
        };

    /// <summary>The same rows, with another <see cref="Gap"/>.</summary>
    public Frame WithGap(int gap) =>
        new(Names, TargetCount, columns) { Start = Start, TimeLabel = TimeLabel, Gap = gap };

    /// <summary>Where a lag lies, counted from the row that is predicted.</summary>
    internal Lag AcrossGap(Lag lag) =>
        lag.Column < TargetCount && lag.Steps > 0 ? lag with { Steps = lag.Steps + Gap } : lag;
}
