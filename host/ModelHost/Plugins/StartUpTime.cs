using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace ModelHost.Plugins;

/// <summary>Keeps the start of an interpreter out of the time of whichever fit happened to need it first.</summary>
internal static class StartUpTime
{
    private static readonly AsyncLocal<StrongBox<long>?> Spent = new();

    /// <summary>Does some work, and gives its time less that of any <see cref="Spend"/> within it.</summary>
    public static (T Value, TimeSpan Time) Without<T>(Func<T> work)
    {
        StrongBox<long> spent = Spent.Value = new StrongBox<long>();
        long started = Stopwatch.GetTimestamp();
        T value = work();

        // Interpreters that start side by side may add up to more than the time that passed.
        return (value, TimeSpan.FromTicks(Math.Max(0, Stopwatch.GetElapsedTime(started).Ticks - spent.Value)));
    }

    public static T Spend<T>(Func<T> start)
    {
        long started = Stopwatch.GetTimestamp();
        T value = start();
        if (Spent.Value is { } spent)
        {
            Interlocked.Add(ref spent.Value, Stopwatch.GetElapsedTime(started).Ticks);
        }

        return value;
    }
}
