namespace ModelHost.Numerics;

/// <summary>The rows on which a forecast is rehearsed. Every rehearsal uses these, so they share fits.</summary>
/// <param name="First">The first row that is fitted.</param>
/// <param name="Held">How many of the last rows are forecast.</param>
internal readonly record struct RehearsalRows(int First, int Held)
{
    // A huge series is rehearsed as quickly as a large one, and a long horizon as a short one.
    private const int MostRows = 3000, MostHeld = 200, MostForecasts = 600, LeastOrigins = 12;

    public static RehearsalRows Of(int count) => new(Math.Max(0, count - MostRows), Math.Min(count / 4, MostHeld));

    /// <summary>The rows from one origin to the next. Neighbours err alike, so thinning them loses little.</summary>
    public int Spacing(int horizon) => 1 + Math.Min((Held * horizon - 1) / MostForecasts, Held / LeastOrigins);
}
