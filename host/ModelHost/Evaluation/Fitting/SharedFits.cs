using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using ModelHost.Data;
using ModelHost.Studies;

namespace ModelHost.Evaluation;

/// <summary>
/// The fits and paths that the jobs of one series have in common: those of the members of pools. Whichever job needs
/// one first makes it. Each is the same whoever does, so a job still needs nothing from another.
/// </summary>
internal sealed class SharedFits
{
    // About 130 MB for a series. What does not fit is made again.
    private const long MostValues = 16_000_000;

    // A fit holds its transformed data, its terms and its residuals.
    private const int ValuesPerRow = 32;

    private static readonly ConditionalWeakTable<TimeSeries, SharedFits> BySeries = [];

    private readonly ConcurrentDictionary<object, Lazy<object>> kept = [];
    private readonly HashSet<string> members;
    private long values;

    // An outside plugin is called anew by every job, so that a crash or a slow call is laid at the right door.
    private SharedFits(StudyPlan study) => members =
    [
        .. study.Models.OfType<PoolPlan>()
            .SelectMany(pool => pool.Fits)
            .Where(plan => !plan.Choices.Any(choice => choice.IsOutside))
            .Select(plan => plan.Name),
    ];

    /// <summary>A copy of a series, whose users share their fits for as long as any of them holds it.</summary>
    public static TimeSeries Open(StudyPlan study, TimeSeries series)
    {
        TimeSeries copy = series with { };
        BySeries.Add(copy, new SharedFits(study));
        return copy;
    }

    /// <summary>The store for a model's fits to a series, or null if nothing else will want them.</summary>
    public static SharedFits? Of(TimeSeries series, FitPlan plan) =>
        BySeries.TryGetValue(series, out SharedFits? shared) && shared.members.Contains(plan.Name) ? shared : null;

    public T Get<T>(object key, int rows, Func<T> fit)
        where T : class =>
        kept.ContainsKey(key) || Reserve((long)rows * ValuesPerRow)
            ? (T)kept.GetOrAdd(key, new Lazy<object>(fit)).Value
            : fit();

    public SharedPaths PathsOn(TimeSeries series) => new(series, Reserve);

    private bool Reserve(long count) => Interlocked.Add(ref values, count) <= MostValues;
}
