namespace ModelHost.Numerics;

/// <summary>The rows on which a forecast is rehearsed. Every rehearsal uses these, so they share fits.</summary>
/// <param name="First">The first row that is fitted.</param>
/// <param name="Held">How many of the last rows are forecast.</param>
/// <param name="End">How many rows there are.</param>
internal readonly record struct RehearsalRows(int First, int Held, int End)
{
    // A huge series is rehearsed as quickly as a large one, and a long horizon as a short one.
    private const int MostRows = 3000, MostHeld = 200, MostForecasts = 600, LeastOrigins = 12;

    public Split Split => Split.At(First, End - Held, End);

    public static RehearsalRows Of(int count) =>
        new(Math.Max(0, count - MostRows), Math.Min(count / 4, MostHeld), count);

    /// <summary>Tells whether a target's value in a row is scored. A wild one would swamp all other errors.</summary>
    public Func<int, int, bool> ScoredIn(Frame data)
    {
        int first = First;
        double[][] cleaned =
            [.. Enumerable.Range(0, data.TargetCount).Select(target => WildValues.Clean(data[target].Span[first..]))];
        return (target, row) => data[target].Span[row] == cleaned[target][row - first];
    }

    /// <summary>The rows from one origin to the next. Neighbours err alike, so thinning them loses little.</summary>
    public int Spacing(int horizon) => 1 + Math.Min((Held * horizon - 1) / MostForecasts, Held / LeastOrigins);
}
