using System.Globalization;

namespace ModelHost.Studies;

/// <summary>The figures that a study asks of each forecast, beyond those that all forecasts have.</summary>
/// <param name="Levels">The further levels of central intervals, in percent.</param>
/// <param name="Above">The values whose probability of being passed is wanted.</param>
internal sealed record ForecastFigures(IReadOnlyList<double> Levels, IReadOnlyList<double> Above)
{
    public const int MostLevels = 32;

    private const int MostValues = 1000;

    public static ForecastFigures None { get; } = new([], []);

    /// <summary>Every forecast has the levels 80 and 95 already.</summary>
    public static ForecastFigures Of(IEnumerable<double>? levels, IEnumerable<double>? above) =>
        new([.. (levels ?? []).Except([80, 95])], [.. (above ?? []).Distinct()]);

    public static ForecastFigures OfBacktest(StudyFile study) =>
        Of(study.Backtest?.Levels ?? study.Forecast?.Levels, study.Backtest?.Above ?? study.Forecast?.Above);

    /// <summary>The name of a column, such as <c>lo50</c>.</summary>
    public static string Column(string stem, double figure) => stem + figure.ToString(CultureInfo.InvariantCulture);

    /// <summary>The figure in the name of such a column.</summary>
    public static double NumberOf(string stem, string column) =>
        double.Parse(column.AsSpan(stem.Length), CultureInfo.InvariantCulture);

    /// <summary>Checks the keys <c>levels</c> and <c>above</c>.</summary>
    public static IEnumerable<OptionFault> Validate(IReadOnlyList<double> levels, IReadOnlyList<double> above)
    {
        foreach (double level in levels.Where(level => level is not (>= 1 and < 100)).Take(1))
        {
            yield return new(nameof(Levels), FormattableString.Invariant(
                $"a level is a percentage from 1 to below 100, such as 90, and not {level}"));
        }

        if (levels.Count > MostLevels)
        {
            yield return new(nameof(Levels), $"there are {levels.Count} levels, and the limit is {MostLevels}");
        }

        if (above.Count > MostValues)
        {
            yield return new(nameof(Above), $"`above` has {above.Count} values, and the limit is {MostValues}");
        }
    }
}
