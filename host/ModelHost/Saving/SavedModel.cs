using System.Text.Json;
using System.Text.Json.Serialization;
using ModelHost.Data;
using ModelHost.Evaluation;
using ModelHost.Studies;

namespace ModelHost.Saving;

/// <summary>
/// The JSON of a saved model. Every later release must read this, so a change needs a new format number and a
/// migration. It names plugins, and never a path to code.
/// </summary>
/// <param name="Format">The format's number.</param>
/// <param name="Tool">What wrote it.</param>
/// <param name="Name">The model's name.</param>
/// <param name="Seed">The study's seed.</param>
/// <param name="Horizon">The study's horizon.</param>
/// <param name="Reading">The study's keys for reading its data file.</param>
/// <param name="Members">The fits whose paths are pooled; one for a plain model.</param>
/// <param name="History">The end of the data.</param>
/// <param name="Figures">The study's further levels and probabilities.</param>
/// <param name="Calibrations">Those that the members name.</param>
internal sealed record SavedModel(
    int Format,
    string Tool,
    string Name,
    long Seed,
    int? Horizon,
    JsonElement Reading,
    IReadOnlyList<SavedMember> Members,
    SavedHistory History,
    ForecastFigures? Figures = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    IReadOnlyList<Calibration>? Calibrations = null)
{
    /// <summary>
    /// Earlier formats lack parts that have defaults here, and mean what those defaults mean, except that their members
    /// are all <see cref="SavedMember.PointMass"/>, and that their forecasters do not blend.
    /// </summary>
    public const int CurrentFormat = 3;
}

/// <summary>
/// One fit. Its shocks are little-endian doubles, in base 64, since there may be millions. With a family it has none.
/// </summary>
internal sealed record SavedMember(
    string Name,
    double Weight,
    JsonElement Fitter,
    JsonElement Forecaster,
    IReadOnlyList<IReadOnlyList<JsonElement>> Transforms,
    long Start,
    int Memory,
    IReadOnlyList<double> Magnitudes,
    JsonElement Predictor,
    IReadOnlyList<ReadOnlyMemory<byte>> Shocks,
    SavedVariance? Variance = null,
    IReadOnlyList<FitUncertainty>? Uncertainty = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    IReadOnlyList<FittedFactor>? Factors = null,
    SavedDefinition? Definition = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] ShockLaw Law = default,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] bool PointMass = false,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] JsonElement? Offset = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] SavedFamily? Family = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] JsonElement? Correction = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Calibration = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] IReadOnlyList<SavedMember>? Steps = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    IReadOnlyList<SavedMember>? Replicates = null);

/// <summary>A model as a study would write it, and the number of rows that it was fitted to.</summary>
internal sealed record SavedDefinition(int Rows, JsonElement Model);

/// <summary>A variance plugin with its options, and its predictor for each target.</summary>
internal sealed record SavedVariance(JsonElement Plugin, IReadOnlyList<JsonElement> Predictors);

/// <summary>The latest rows of each column, with null for a missing value, and the labels of text.</summary>
internal sealed record SavedHistory(
    string Series,
    SeriesCalendar Time,
    long Start,
    int Observed,
    IReadOnlyList<string> Targets,
    IReadOnlyList<string> Known,
    IReadOnlyList<double?[]> Values,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    IReadOnlyDictionary<string, IReadOnlyList<string>>? Categories = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Stream = null);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    UseStringEnumConverter = true,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    AllowOutOfOrderMetadataProperties = true)]
[JsonSerializable(typeof(SavedModel))]
internal sealed partial class SavedModelJson : JsonSerializerContext;
