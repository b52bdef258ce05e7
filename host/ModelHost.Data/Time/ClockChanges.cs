using NodaTime;
using NodaTime.TimeZones;

namespace ModelHost.Data;

/// <summary>
/// Puts local times that skip an hour in spring and repeat one in autumn on standard time, which is evenly spaced.
/// </summary>
internal sealed class ClockChanges
{
    private readonly double step;
    private readonly List<double> repeated = [];
    private readonly List<double> skipped = [];
    private readonly HashSet<double> nights = [];
    private readonly int gaps;

    // A row with no values may bear a change out, but cannot speak against one.
    private ClockChanges(RowTimes times, List<SeriesRows> all, Predicate<int> isBlank)
    {
        double[] InOrder(IEnumerable<int> rows) => [.. rows.Select(row => times.Values[row]).Order()];
        double[][] observed = [.. all.Select(series => InOrder(series.Rows.Where(row => !isBlank(row))))];
        step = observed.MaxBy(series => series.Length) is [_, ..] longest ? TimeGrid.TypicalStep(longest) : 1;
        foreach (double[] ordered in observed)
        {
            nights.UnionWith(ordered.Where(IsSundayNight));
            for (int i = 1; i < ordered.Length; i++)
            {
                double distance = ordered[i] - ordered[i - 1];
                gaps += distance > 1.5 * step ? 1 : 0;
                if (distance == step + Instants.Hour)
                {
                    skipped.Add(ordered[i - 1] + step);
                }
            }
        }

        foreach (SeriesRows series in all)
        {
            double[] ordered = InOrder(series.Rows.Where(row => IsSundayNight(times.Values[row]) || !isBlank(row)));
            repeated.AddRange(ordered.Skip(1).Where((time, before) => time == ordered[before]));
        }
    }

    /// <summary>Whether the time of a row is one that a change of the clocks could repeat.</summary>
    public static bool MayRepeat(RowTimes times, int row) =>
        IsLocal(times) && times.Values[row] % Instants.Day != 0 && IsSundayNight(times.Values[row]);

    /// <summary>A zone whose clocks repeat a time and skip none of the others, or null.</summary>
    public static string? ZoneThatRepeats(double time, double[] others) => TimeZones.All.FirstOrDefault(zone =>
        TimeZones.Map(zone, time).Count == 2 && !others.Any(other => TimeZones.Map(zone, other).Count == 0))?.Id;

    /// <summary>
    /// Changes the times in place, if they follow the zone that is set or plainly follow some zone. The series lose
    /// their blank rows for the times that the clocks skip.
    /// </summary>
    public static void Undo(
        InputTable table, RowTimes times, List<SeriesRows> all, Predicate<int> isBlank, ReadContext context)
    {
        DateTimeZone? given = TimeZones.Of(context.Options)
            ?? (context.Earlier?.Zone is { } earlier ? TimeZones.Find(earlier) : null);
        bool Stumbles(SeriesRows series) => StumblesOnSunday(series.Rows, times.Values)
            || Array.Exists(series.Rows, row => MayRepeat(times, row) && isBlank(row));
        if (!IsLocal(times) || (given is null && !all.Exists(Stumbles)))
        {
            return;
        }

        var changes = new ClockChanges(times, all, isBlank);
        IEnumerable<DateTimeZone> zones = given is null ? TimeZones.Common : [given];

        // A meter's reading is often stamped with the end of its hour, one step late.
        (DateTimeZone? zone, double lag) = new[] { 0, changes.step }
            .SelectMany(late => zones.Select(one => (Zone: one, Lag: late)))
            .FirstOrDefault(clock => changes.AreExplainedBy(clock.Zone, clock.Lag), (given!, 0));

        // A model that was fitted with a hole in spring keeps its clock for as long as it can.
        bool keepsHole = given is null && context.Earlier is not null && changes.repeated.Count == 0;
        if (zone is null || changes.step > Instants.Hour || keepsHole)
        {
            return;
        }

        bool IsPlaceholder(int row) => isBlank(row) && TimeZones.Map(zone, times.Values[row] - lag).Count == 0;
        for (int i = 0; i < all.Count; i++)
        {
            int[] rows = Array.FindAll(all[i].Rows, row => !IsPlaceholder(row));
            if (rows.Length > 0)
            {
                all[i] = all[i] with { Rows = rows };
                ToStandardTime(table, times, rows, zone, lag);
            }
        }

        if (given is null)
        {
            context.GuessedZone = zone.Id;
            context.Remarks.Warn(
                $"the clocks change as they do in {zone.Id}, so summer times were put back to standard time."
                + (changes.repeated.Count == 0 ? " If they do not change, set `time-zone: UTC`." : ""));
        }
    }

    private static bool IsLocal(RowTimes times) => times is { Precision: TimeUnit.Millisecond, HasZone: false };

    // From 23:00 on Saturday until 05:00 on Sunday.
    private static bool IsSundayNight(double time) =>
        (time % (7 * Instants.Day)) - (6 * Instants.Day) is >= -Instants.Hour and < 5 * Instants.Hour;

    // A quick test, which spares nearly every file the rest: a step near such a night differs from the one before.
    private static bool StumblesOnSunday(int[] rows, double[] times)
    {
        for (int i = 2; i < rows.Length; i++)
        {
            (double first, double middle, double last) = (times[rows[i - 2]], times[rows[i - 1]], times[rows[i]]);
            bool uneven = last - middle != middle - first && Math.Abs(middle - first) <= 2 * Instants.Hour;
            if (uneven && IsSundayNight(middle))
            {
                return true;
            }
        }

        return false;
    }

    private static void ToStandardTime(InputTable table, RowTimes times, int[] rows, DateTimeZone zone, double lag)
    {
        HashSet<double> met = [];
        foreach (int row in times.Values[rows[0]] > times.Values[rows[^1]] ? Enumerable.Reverse(rows) : rows)
        {
            ZoneLocalMapping mapping = TimeZones.Map(zone, times.Values[row] - lag);
            if (mapping.Count == 0)
            {
                throw table.Error(
                    row, times.Columns[^1], $"is a time that clocks skip in {zone.Id}. Correct it or `time-zone`.");
            }

            bool second = mapping.Count == 2 && !met.Add(times.Values[row]);
            times.Values[row] -= (second ? mapping.LateInterval : mapping.EarlyInterval).Savings.Milliseconds;
        }
    }

    private bool AreExplainedBy(DateTimeZone zone, double lag)
    {
        int Shown(IEnumerable<double> times, int occasions) =>
            times.Count(time => TimeZones.Map(zone, time - lag).Count == occasions);
        if (Shown(nights, occasions: 0) > 0)
        {
            return false;
        }

        // With no repeat, a missing hour may be chance, and closing it would only open another in autumn.
        return repeated.Count > 0
            ? 2 * Shown(repeated, occasions: 2) > repeated.Count
            : Shown(skipped, occasions: 0) is > 0 and int skips && gaps <= 3 * skips
                && Shown(nights, occasions: 2) == 0;
    }
}
