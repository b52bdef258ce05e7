using System.Globalization;
using ModelHost.Reports.Reading;

namespace ModelHost.Reports.Charts;

/// <summary>An axis of calendar time, ticked at round years, months, days or times of day.</summary>
internal sealed class TimeAxis(TimeGrain grain) : Axis
{
    private const double DaysInYear = 365.25;
    private const double SecondsInDay = 86_400;

    private static readonly int[] MonthSteps = [1, 2, 3, 6];
    private static readonly int[] DaySteps = [1, 2, 7, 14];
    private static readonly int[] SecondSteps =
        [1, 2, 5, 15, 30, 60, 120, 300, 900, 1800, 3600, 2 * 3600, 3 * 3600, 6 * 3600, 12 * 3600];

    /// <summary>The axis for a table's times, calendar or not.</summary>
    public static Axis For(TimeGrain grain) => grain == TimeGrain.Number ? Whole("") : new TimeAxis(grain);

    public override List<Tick> Ticks(Extent extent, int parts) =>
        CalendarTicks(extent, parts).FindAll(tick => tick.Value >= extent.Low && tick.Value <= extent.High);

    private List<Tick> CalendarTicks(Extent extent, int parts)
    {
        double days = extent.Length / parts;
        if (grain == TimeGrain.Second && AtLeast(SecondSteps, days * SecondsInDay) is > 0 and int seconds)
        {
            return Evenly(extent, seconds, seconds < 60 ? "d MMM yyyy HH:mm:ss" : "d MMM yyyy HH:mm");
        }

        if (grain <= TimeGrain.Day && AtLeast(DaySteps, days) is > 0 and int wholeDays)
        {
            return Evenly(extent, wholeDays * SecondsInDay, "d MMM yyyy");
        }

        int months = AtLeast(MonthSteps, Math.Max(grain == TimeGrain.Quarter ? 3 : 1, 12 * days / DaysInYear));
        return Monthly(extent, months > 0 ? months : 12 * (int)Math.Max(1, RoundUp(days / DaysInYear)));
    }

    private List<Tick> Monthly(Extent extent, int step)
    {
        List<Tick> ticks = [];
        int first = 12 * At(extent.Low).Year / step * step;
        for (int month = first; month < 12 * (At(extent.High).Year + 1); month += step)
        {
            if (month >= 12)
            {
                double day = TimePositions.Day(month / 12, (month % 12) + 1, 1);
                string format = step >= 12 ? "yyyy"
                    : grain == TimeGrain.Quarter ? $"yyyy Q{(month % 12 / 3) + 1}"
                    : "MMM yyyy";
                ticks.Add(Labelled(day, format));
            }
        }

        return ticks;
    }

    private static List<Tick> Evenly(Extent extent, double seconds, string format)
    {
        List<Tick> ticks = [];
        double step = seconds / SecondsInDay;
        for (double multiple = Math.Ceiling(extent.Low / step); multiple * step <= extent.High; multiple++)
        {
            // A time of day needs its date only at the first tick and at midnight.
            bool dated = ticks.Count == 0 || multiple * seconds % SecondsInDay == 0;
            ticks.Add(Labelled(multiple * step, dated ? format : format[format.LastIndexOf(' ')..].TrimStart()));
        }

        return ticks;
    }

    /// <summary>The first step that is long enough, or 0.</summary>
    private static int AtLeast(int[] steps, double length) => Array.Find(steps, step => step >= length);

    private static Tick Labelled(double day, string format) =>
        new(day, At(day).ToString(format, CultureInfo.InvariantCulture));

    private static DateTime At(double day) =>
        DateTime.MinValue.AddSeconds(Math.Round(Math.Clamp(day, 0, DateOnly.MaxValue.DayNumber) * SecondsInDay));
}
