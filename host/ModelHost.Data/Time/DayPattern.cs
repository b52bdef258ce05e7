using System.Numerics;

namespace ModelHost.Data;

/// <summary>The days of each week, or of each month, on which a series has a row. The others are no holes.</summary>
/// <param name="Unit"><see cref="TimeUnit.Weekday"/> or <see cref="TimeUnit.DayOfMonth"/>.</param>
/// <param name="Mask">A bit for each day, from Monday or from the 1st. A short month ends on its last day.</param>
/// <param name="Strays">The few other days that have a row, in order. They count too. Null if there are none.</param>
internal readonly record struct DayPattern(TimeUnit Unit, int Mask, int[]? Strays = null)
{
    private const int LastOfMonth = 31;

    // A day must be absent this often before it is taken never to occur.
    private const int FewestWeeks = 3;

    // A day of the week that occurs only once, or once in so many weeks, is no part of the pattern.
    private const int WeeksPerStray = 10;

    public static DayPattern MondayToFriday { get; } = new(TimeUnit.Weekday, 0b11111);

    /// <summary>The days in each week or month.</summary>
    public int Count => BitOperations.PopCount((uint)Mask);

    /// <summary>The pattern of increasing dates that are not evenly spaced, if they have one.</summary>
    public static DayPattern? Find(double[] instants)
    {
        if (StepsEvenly(instants))
        {
            return null;
        }

        double[] days = Array.ConvertAll(instants, instant => Math.Floor(instant / Instants.Day));
        bool even = Enumerable.Range(1, days.Length - 1).All(i => days[i] - days[i - 1] == days[1] - days[0]);
        return even ? null : OfWeek(instants, days) ?? OfMonth(days);
    }

    /// <summary>How many days of the pattern come before a day.</summary>
    public double Position(double day)
    {
        if (Unit == TimeUnit.Weekday)
        {
            return (Count * Math.Floor(day / 7)) + Before((int)(day % 7)) + StraysBefore(day);
        }

        return ((double)Count * Instants.Month(day * Instants.Day)) + Before(Instants.Date(day * Instants.Day).Day - 1);
    }

    /// <summary>The day that has <paramref name="position"/> days of the pattern before it.</summary>
    public long Day(long position)
    {
        int passed = 0;
        while (passed < Strays?.Length && Position(Strays[passed]) <= position)
        {
            if (Position(Strays[passed++]) == position)
            {
                return Strays[passed - 1];
            }
        }

        position -= passed;
        long cycle = (long)Math.Floor((double)position / Count);
        int day = Nth((int)(position - (cycle * Count)));
        if (Unit == TimeUnit.Weekday)
        {
            return (7 * cycle) + day;
        }

        int month = (int)Math.Clamp(cycle, 12, (12 * Instants.LastYear) + 11);
        int length = DateTime.DaysInMonth(month / 12, (month % 12) + 1);
        return (long)(Instants.OfMonth(month) / Instants.Day) + Math.Min(day, length - 1);
    }

    /// <summary>Whether an instant falls on a day of the pattern.</summary>
    public bool Has(double instant) => Math.Floor(instant / Instants.Day) is var day && Day((long)Position(day)) == day;

    /// <summary>
    /// The pattern with the strays among some instants added. Null if they are too many, or the instants leave too
    /// many of its days out.
    /// </summary>
    public DayPattern? Admitting(double[] instants)
    {
        DayPattern pattern = this;
        double[] days = Array.ConvertAll(instants, instant => Math.Floor(instant / Instants.Day));
        int[] strays = [.. days.Where(day => !pattern.Has(day * Instants.Day)).Select(day => (int)day)];
        if (strays.Length > 0)
        {
            // A day that comes three weeks running has joined the pattern.
            HashSet<int> all = [.. Strays ?? [], .. strays];
            if (Unit != TimeUnit.Weekday || strays.CountBy(day => day % 7).Any(day => day.Value > MostStrays(days))
                || all.Any(day => all.Contains(day + 7) && all.Contains(day + 14)))
            {
                return null;
            }

            pattern = this with { Strays = [.. all.Order()] };
        }

        return pattern.Fills(days) ? pattern : null;
    }

    /// <summary>"on Mon, Wed and Fri", "on days 1 and 15 of each month".</summary>
    public string Describe()
    {
        string[] days = [.. Enumerable.Range(0, Count).Select(Nth).Select(Name)];
        string list = $"{string.Join(", ", days[..^1])} and {days[^1]}";
        return (Unit, Mask) == (MondayToFriday.Unit, MondayToFriday.Mask) ? "every weekday"
            : Unit == TimeUnit.Weekday ? $"on {list}"
            : $"on days {list} of each month";
    }

    // Nearly every series does, and is spared the rest.
    private static bool StepsEvenly(double[] instants)
    {
        int row = 2;
        while (row < instants.Length && instants[row] - instants[row - 1] == instants[1] - instants[0])
        {
            row++;
        }

        return row >= instants.Length && instants.Length > 1 && (instants[1] - instants[0]) % Instants.Day == 0;
    }

    private static int MostStrays(double[] days) => Math.Max(1, (int)(days[^1] - days[0]) / 7 / WeeksPerStray);

    private static DayPattern? OfWeek(double[] instants, double[] days)
    {
        DayPattern? OfDaysOftenerThan(int times)
        {
            int mask = days.CountBy(day => (int)(day % 7)).Where(day => day.Value > times).Sum(day => 1 << day.Key);
            var pattern = new DayPattern(TimeUnit.Weekday, mask);
            return pattern.Count is > 1 and < 7 ? pattern.Admitting(instants) : null;
        }

        double weeks = (days[^1] - days[0]) / 7;
        return (weeks >= FewestWeeks + 1 ? OfDaysOftenerThan(MostStrays(days)) : null)
            ?? (weeks >= FewestWeeks ? OfDaysOftenerThan(0) : null);
    }

    private static DayPattern? OfMonth(double[] days)
    {
        DateOnly[] dates = Array.ConvertAll(days, day => Instants.Date(day * Instants.Day));
        ILookup<bool, int> byEnd = dates.ToLookup(date => date.AddDays(1).Day == 1, date => date.Day);
        int[] fixedDays = [.. byEnd[false].Distinct().Order()];
        bool hasLast = byEnd[true].Any(day => day > fixedDays.LastOrDefault());
        int[] all = hasLast ? [.. fixedDays, LastOfMonth] : fixedDays;
        var pattern = new DayPattern(TimeUnit.DayOfMonth, all.Aggregate(0, (mask, day) => mask | (1 << (day - 1))));
        return all.Length is 2 or 3 && days.Length > 2 * all.Length && pattern.Fills(days)
            && all.Skip(1).Zip(all).All(pair => Math.Abs(pair.First - pair.Second - (30.0 / all.Length)) <= 3)
            ? pattern
            : null;
    }

    // Holidays leave holes, but weekly figures that are sometimes a day early leave far more.
    private bool Fills(double[] days) => days.Length >= 0.75 * (Position(days[^1]) - Position(days[0]) + 1);

    private int StraysBefore(double day) =>
        Array.BinarySearch(Strays ?? [], (int)day) is var index && index >= 0 ? index : ~index;

    private int Before(int day) => BitOperations.PopCount((uint)Mask & ((1u << day) - 1));

    private int Nth(int index)
    {
        int rest = Mask;
        for (int i = 0; i < index; i++)
        {
            rest &= rest - 1;
        }

        return BitOperations.TrailingZeroCount(rest);
    }

    private string Name(int day) => Unit == TimeUnit.Weekday ? ((DayOfWeek)((day + 1) % 7)).ToString()[..3]
        : day + 1 == LastOfMonth ? "last"
        : Phrase.Of($"{day + 1}");
}
