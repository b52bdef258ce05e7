namespace ModelHost.Numerics;

/// <summary>The one rule by which backfitting is sped up and stopped.</summary>
internal static class Convergence
{
    /// <summary>
    /// Backfitting stops when a sweep moves the fit by less than this share of the residual sum of squares. The three
    /// tolerances leave the curves within about 10%, 1% and 0.01% of the noise's standard deviation.
    /// </summary>
    public const double Screening = 1e-2, Searching = 1e-4, Reporting = 1e-8;

    // Far more than a fit that is converging needs.
    private const int MaxSweeps = 200;

    // A sweep that keeps more than this share of the last one's movement is slow: curves are trading a shape between
    // them, which no linear step can settle. Mixing holds several copies of every curve, so a long series bears more.
    private const double SlowProgress = 0.25, SlowProgressWhenLong = 0.5;

    // A smoother that chooses spans or cuts from the data may never come quite to rest. The fit has stalled when so
    // many sweeps in a row move no less than an earlier one.
    private const int Patience = 2;

    // A stall above the first share may be the acceleration's fault, so plain sweeps get their turn. One above the
    // second is no rest at all.
    private const double SmallStall = 1e-3, LargeStall = 0.05;

    // On more rows than this, time and memory count for more than the last digits.
    private const int LongSeries = 50_000;

    /// <summary>
    /// Whether a reported fit goes on from <see cref="Searching"/> to <see cref="Reporting"/>. A smoother with one
    /// level needs no search, so on a long series the last digits would take half of the time.
    /// </summary>
    public static bool IsWorthPolishing(int rows, bool isSelfTuned) => !isSelfTuned || rows <= LongSeries;

    /// <summary>Sweeps until the fit is at rest, and says whether it came to that. It always ends on a sweep.</summary>
    public static bool Reach(Backfitter state, double tolerance)
    {
        LinearSystem system = state.System;
        AndersonMixing? mixing = null;
        double least = double.PositiveInfinity;
        double slowProgress = state.Residuals.Length > LongSeries ? SlowProgressWhenLong : SlowProgress;
        for (int sweep = 1, stalled = 0; ; sweep++)
        {
            double change = state.Sweep();
            (double[] step, double size) = state.Step(system);
            double sumOfSquares = state.SumOfSquares(state.Residuals);
            change += size;
            if (change <= tolerance * sumOfSquares || sweep == MaxSweeps)
            {
                return change <= Math.Max(tolerance, Searching) * sumOfSquares;
            }

            bool isAccelerated = system == state.System, isSlow = change > slowProgress * least;
            (stalled, least) = change < least ? (0, change) : (stalled + 1, least);
            if (stalled == Patience)
            {
                if (!isAccelerated || change <= SmallStall * sumOfSquares)
                {
                    return change <= LargeStall * sumOfSquares;
                }

                system = new LinearSystem(state.Design, state.Settings, withCurves: false);
                (mixing, stalled, least) = (null, 0, double.PositiveInfinity);
                continue;
            }

            state.Move(step);
            if (mixing is not null)
            {
                mixing.Mix();
            }
            else if (isSlow && isAccelerated)
            {
                mixing = new AndersonMixing(state);
            }
        }
    }
}
