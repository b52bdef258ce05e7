using System.Text.Json;
using ModelHost.Evaluation;
using ModelHost.Studies;

namespace ModelHost.Saving;

/// <summary>A family plugin with its options, and what the fit knows of each target.</summary>
internal sealed record SavedFamily(JsonElement Plugin, IReadOnlyList<FamilyTarget> Targets)
{
    /// <exception cref="InvalidDataException">Its parts do not suit the number of targets.</exception>
    public FamilyPredictor Around(IPredictor linear, Choice plugin, int targetCount) =>
        Targets.Count == targetCount
        && Targets.All(one => one.Parameter > 0 && one.Low <= one.High && one.Correlations.Count == targetCount)
            ? new FamilyPredictor(linear, new CheckedFamily(plugin), Targets)
            : throw new InvalidDataException("it has an invalid family");
}
