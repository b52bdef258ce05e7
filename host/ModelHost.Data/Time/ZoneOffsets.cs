using System.Numerics.Tensors;
using NodaTime;

namespace ModelHost.Data;

/// <summary>Puts timestamps that are written with their offsets from UTC on one clock.</summary>
internal static class ZoneOffsets
{
    /// <summary>Changes the times in place.</summary>
    /// <param name="times">The times, each on its writer's clock.</param>
    /// <param name="offset">How far that clock is ahead of UTC in a row.</param>
    /// <param name="differ">Whether the offsets differ.</param>
    /// <param name="context">The options, and what has been remarked so far.</param>
    public static void Apply(double[] times, Func<int, double> offset, bool differ, ReadContext context)
    {
        if (TimeZones.Of(context.Options) is { } zone)
        {
            MoveTo(zone, times, offset);
        }
        else if (differ && !AreDates(times))
        {
            context.Remarks.Warn("the times have different offsets from UTC, and were all converted to UTC.");
            for (int row = 0; row < times.Length; row++)
            {
                times[row] -= offset(row);
            }
        }
        else if (offset(0) == 0 && !differ && AreEveningsOnly(times) && ZoneOfMidnights(times) is { } east)
        {
            context.Remarks.Warn(
                "the times are evenings in UTC, and were given those dates. If they are midnights further east, name "
                + $"the zone, as in `time-zone: {east.Id}`.");
        }
    }

    private static void MoveTo(DateTimeZone zone, double[] times, Func<int, double> offset)
    {
        double[] savings = new double[times.Length];
        for (int row = 0; row < times.Length; row++)
        {
            double utc = times[row] - offset(row);
            (double ahead, savings[row]) = TimeZones.OffsetAt(zone, utc);
            times[row] = utc + ahead;
        }

        if (!AreDates(times))
        {
            TensorPrimitives.Subtract(times, savings, times);
        }
    }

    private static DateTimeZone? ZoneOfMidnights(double[] utc) => TimeZones.All.FirstOrDefault(
        zone => Array.TrueForAll(utc, time => (time + TimeZones.OffsetAt(zone, time).Ahead) % Instants.Day == 0));

    // Dates keep their own day. Only a clock that moves, as it does in summer, must be put right.
    private static bool AreDates(double[] times) =>
        Array.TrueForAll(times, time => time % Instants.Day == times[0] % Instants.Day);

    // One hour of the day, or two if summer time moves it.
    private static bool AreEveningsOnly(double[] times) =>
        Array.TrueForAll(times, time => time % Instants.Day > 12 * Instants.Hour && time % (Instants.Hour / 2) == 0)
        && times.DistinctBy(time => time % Instants.Day).Count() <= 2 && times.Max() - times.Min() >= Instants.Day;
}
