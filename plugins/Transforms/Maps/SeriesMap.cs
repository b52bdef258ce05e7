using System.Text.Json.Serialization;

namespace ModelHost.Transforms;

/// <summary>
/// What a built-in transform comes to once it is estimated. Saved models hold these records with no plugin's name, so
/// every built-in transform loads them all, and their names are a file format.
/// </summary>
/// <param name="Use">The name under which the record is saved.</param>
internal abstract record SeriesMap([property: JsonPropertyOrder(-1)] string Use) : ISeriesMap
{
    /// <summary>The longest lag or season, as for the terms of a study.</summary>
    public const int MostLag = 10_000;

    /// <summary>Whether the numbers make sense, as those from a damaged file may not.</summary>
    internal abstract bool IsValid { get; }

    /// <inheritdoc cref="FittedTransform.DegreesOfFreedom"/>
    internal virtual int DegreesOfFreedom => 0;

    public static SeriesMap Load(SavedPredictor saved)
    {
        SeriesMap? map = saved.Read<SavedName>().Use switch
        {
            Power.Name => saved.Read<Power>(),
            SquareRoot.Name => saved.Read<SquareRoot>(),
            Difference.Name => saved.Read<Difference>(),
            Rescale.Name => saved.Read<Rescale>(),
            SeasonalRatio.Name => saved.Read<SeasonalRatio>(),
            Harmonics.Name => saved.Read<Harmonics>(),
            Cleaning.Name => saved.Read<Cleaning>(),
            ZeroFloor.Name => new ZeroFloor(),
            Identity.Name => new Identity(),
            _ => null,
        };
        return map is { IsValid: true } ? map : throw new InvalidDataException("it has invalid transforms");
    }

    public abstract double[] Apply(ReadOnlySpan<double> values, long start);

    public abstract void Invert(SamplePaths paths, int target, Frame past);

    public virtual double? Undo(double value) => null;

    private sealed record SavedName(string Use);
}
