using System.Collections.Concurrent;
using ModelHost.Data;
using ModelHost.Studies;

namespace ModelHost.Evaluation;

/// <summary>
/// The fits and paths that the jobs of one series have in common: those of the members of pools. Whichever job needs
/// one first makes it. Each is the same whoever does, so a job still needs nothing from another.
/// </summary>
internal sealed class FitCache(StudyPlan study)
{
    // For a series, about 130 MB of fits and 20 MB of paths, which are cheaper. What does not fit is made again.
    private const long MostFitValues = 16_000_000, MostPathValues = 2_500_000;

    // A fit holds its transformed data, its terms and its residuals.
    private const int ValuesPerRow = 32;

    private readonly ConcurrentDictionary<object, Lazy<object>> kept = [];

    // An outside plugin is called anew by every job, so that a crash or a slow call is laid at the right door.
    private readonly HashSet<FitPlan> members = new(
        study.Models.OfType<PoolPlan>()
            .SelectMany(pool => pool.Fits)
            .Where(plan => !plan.Choices.Any(choice => choice.IsOutside)),
        ReferenceEqualityComparer.Instance);

    private long fitValues, pathValues;

    /// <summary>Whether anything else will want this model's fits. A tuned model's candidates are not wanted.</summary>
    public bool Holds(FitPlan plan) => members.Contains(plan);

    public T Get<T>(object key, int rows, Func<T> fit)
        where T : class =>
        kept.ContainsKey(key) || Interlocked.Add(ref fitValues, (long)rows * ValuesPerRow) <= MostFitValues
            ? (T)kept.GetOrAdd(key, new Lazy<object>(fit)).Value
            : fit();

    public SharedPaths PathsOn(TimeSeries series) =>
        new(series, count => Interlocked.Add(ref pathValues, count) <= MostPathValues);
}
