using ModelHost.Plugins;

namespace ModelHost.Smoothing;

/// <summary>Completes a smoother plugin with all that the contract lets it leave out.</summary>
internal sealed class CompletedSmoother(string name, ISmoother smoother, RandomSource random) : HostedSmoother
{
    private static readonly double[] DefaultLevels = [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1];

    private readonly ISmoother plugin = IRandomSmoother.Seed(smoother, random);
    private double[]? levels;

    public override string Name => name;

    public override ISmoother Plugin => plugin;

    public override IReadOnlyList<double> Levels => levels ??= ReadLevels();

    public override Scatterplot Prepare(ReadOnlySpan<double> x, ReadOnlySpan<double> weights = default)
    {
        var points = new SortedPoints(x, weights);
        if (points.DistinctCount < 3)
        {
            throw new ModelException(
                $"smoother '{name}' needs at least 3 distinct values of x, but there are {points.DistinctCount}. "
                + "Make the term linear.");
        }

        return new SortedScatterplot(points, new GuardedSmoother(name, plugin, points), random);
    }

    private double[] ReadLevels()
    {
        if (plugin is not ITunedSmoother tuned)
        {
            return DefaultLevels;
        }

        double[] given = [.. tuned.Levels ?? []];
        bool valid = given.Length > 0 && given[0] >= 0 && given[^1] <= 1;
        for (int i = 1; i < given.Length; i++)
        {
            valid &= given[i] > given[i - 1];
        }

        if (!valid)
        {
            string list = string.Join(", ", given.Select(level => FormattableString.Invariant($"{level}")));
            throw new ModelException(
                $"smoother '{name}' has the levels [{list}]. Give one or more, ascending, from 0 to 1.");
        }

        return given;
    }
}
