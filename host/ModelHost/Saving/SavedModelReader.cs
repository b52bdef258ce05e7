using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Nodes;
using ModelHost.Data;
using ModelHost.Documents;
using ModelHost.Evaluation;
using ModelHost.Numerics;
using ModelHost.Plugins;
using ModelHost.Studies;

namespace ModelHost.Saving;

/// <summary>Restores a saved model, or says what is wrong with the file.</summary>
/// <param name="plugins">The host's plugins.</param>
/// <param name="folder">The folder whose plugins.json is read if the model needs another plugin; null for none.</param>
/// <param name="path">The file.</param>
internal sealed class SavedModelReader(PluginSource plugins, string? folder, string path)
{
    private const string Blend = "blend";

    private readonly PluginCatalog own = plugins.Load(folder: null);
    private readonly Place place = new(path);
    private readonly Binder binder = new();

    /// <exception cref="InputException">
    /// The file is damaged or too new, or needs a plugin that is not loaded.
    /// </exception>
    public ForecastingModel Read(ReadOnlyMemory<byte> bytes)
    {
        try
        {
            bytes = bytes.Span.StartsWith("\uFEFF"u8) ? bytes[3..] : bytes;
            using var json = bytes.Span.TrimStart(" \t\r\n"u8).StartsWith("{"u8)
                ? JsonDocument.Parse(bytes)
                : throw NotAModel();
            RefuseOtherFormats(json.RootElement);
            SavedModel saved = json.Deserialize(SavedModelJson.Default.SavedModel)!;
            TimeSeries series = Restore(saved.History);
            binder.Columns = series.Data.Names;
            DataOptions reading = binder.Bind<DataOptions>(DocumentNode.From(saved.Reading, place), "`reading`");
            Member[] members =
            [
                .. saved.Members.Select(member => Restore(Migrate(member, saved.Format), series) with
                {
                    Calibration = member.Calibration is { } name ? CalibrationOf(name, saved) : null,
                }),
            ];
            Require(members.Length > 0 && saved.Horizon is null or (>= 1 and <= Limits.Horizon), "members or horizon");
            ForecastFigures figures = saved.Figures ?? ForecastFigures.None;
            Require(!ForecastFigures.Validate(figures.Levels, figures.Above).Any(), "levels");
            return new ForecastingModel(saved.Name, saved.Seed, members, series, reading, saved.Horizon)
            {
                Figures = figures,
            };
        }
        catch (Exception fault) when (fault is not InputException)
        {
            throw new SavedModelDamage(path).Explain(fault);
        }
    }

    private static void Require(bool condition, string what)
    {
        if (!condition)
        {
            throw new InvalidDataException($"it has invalid {what}");
        }
    }

    private static Calibration CalibrationOf(string model, SavedModel saved)
    {
        Calibration? found = saved.Calibrations?.FirstOrDefault(calibration => calibration.Model == model);
        Require(
            found?.Targets.Count == saved.History.Targets.Count
                && found.Targets.All(target => target.Scale is null
                    ? target.Steps.Count > 0 && target.Steps.All(one => one.Sizes.Count > 0)
                    : target is { Steps.Count: 0, Scale: { Ratio: null } or { Ratio: >= 0, Rows: > 0 } }),
            "held-out errors");
        return found!;
    }

    private static TimeSeries Restore(SavedHistory history)
    {
        ReadOnlyMemory<double>[] columns =
            [.. history.Values.Select(values => Array.ConvertAll(values, v => v ?? double.NaN))];
        var data = new Frame([.. history.Targets, .. history.Known], history.Targets.Count, columns)
        {
            Start = history.Start,
            TimeLabel = history.Time.Label,
        };
        Require(
            history.Observed >= 1 && history.Observed <= data.Length && data.Names.All(name => name is not null),
            "history");
        Require(history.Time.Label(data.Start) != history.Time.Label(data.Start + data.Length), "times");
        return new TimeSeries
        {
            Name = history.Series,
            Stream = history.Stream,
            Data = data,
            Observed = history.Observed,
            Time = history.Time,
            Categories = history.Categories ?? new Dictionary<string, IReadOnlyList<string>>(),
        };
    }

    private SavedMember Migrate(SavedMember member, int format)
    {
        if (format >= 3)
        {
            return member;
        }

        // A built-in forecaster with a rule for leaving the range switched all its paths at once.
        JsonObject forecaster = JsonObject.Create(member.Forecaster)!;
        Type? options = own.Find(PluginKind.Forecaster, $"{forecaster["use"]}") is { File.IsBuiltIn: true } plugin
            ? plugin.OptionsType
            : null;
        if (options is not null && Option.Of(options).Any(option => option.Key == Blend))
        {
            forecaster[Blend] = 0;
        }

        return member with { PointMass = true, Forecaster = JsonElement.Parse(forecaster.ToJsonString()) };
    }

    private InputException NotAModel() =>
        new(place, "this is not a saved model. A run writes them to the models folder of its results");

    private void RefuseOtherFormats(JsonElement root)
    {
        if (!root.TryGetProperty("format", out JsonElement format))
        {
            throw NotAModel();
        }

        if (format.GetInt32() > SavedModel.CurrentFormat)
        {
            throw new InputException(place, Product.TooNew("model", $"{format}", SavedModel.CurrentFormat));
        }
    }

    private Member Restore(SavedMember saved, TimeSeries series)
    {
        Frame data = series.Data;
        Choice fitter = Restore(saved.Fitter, PluginKind.Fitter);
        ReadOnlyMemory<double>[] shocks =
            [.. saved.Shocks.Select(bytes => MemoryMarshal.Cast<byte, double>(bytes.Span).ToArray())];
        Require(
            saved.Weight is > 0 and <= 1 && saved.Memory >= 0 && saved.Magnitudes.Count == data.TargetCount, "members");
        Require(
            shocks.Length == (saved.Family is null ? data.TargetCount : 0)
                && shocks.All(one => one.Length == shocks[0].Length && !one.IsEmpty),
            "shocks");
        Require(saved.Transforms.All(step => step.Count == data.TargetCount), "transforms");
        Require(
            saved.Uncertainty is not { } fits
                || (fits.Count == data.TargetCount && fits.All(fit => fit is { Rows: > 0, DegreesOfFreedom: >= 0 })),
            "uncertainty");
        IPredictor linear = OffsetPredictor.Of(
            fitter.Call((IFitter plugin) => plugin.Load(new PredictorJson(saved.Predictor, data.Names))),
            saved.Offset is { } offset ? new PredictorJson(offset, data.Names).Read<Term>() : null);
        return new Member
        {
            Name = saved.Name,
            Weight = saved.Weight,
            Fitter = fitter,
            Forecaster = Restore(saved.Forecaster, PluginKind.Forecaster),
            Transforms =
                SavedTransforms.Load(saved.Transforms, data.Names, json => Restore(json, PluginKind.Transform)),
            Predictor = saved.Family?.Around(linear, Restore(saved.Family.Plugin, PluginKind.Family), data.TargetCount)
                ?? linear,
            Shocks = shocks,
            Law = saved.Law,
            IsPointMass = saved.PointMass,
            Variance = saved.Variance is { } variance ? Restore(variance, data) : null,
            Uncertainty = saved.Uncertainty,
            Correction = saved.Correction is { } json ? new PredictorJson(json, data.Names).Read<LinearForm[]>() : null,
            Steps = [.. saved.Steps?.Select(step => Restore(step, series)) ?? []],
            Replicates = [.. saved.Replicates?.Select(refit => Restore(refit, series)) ?? []],
            Factors = saved.Factors ?? [],
            Definition = saved.Definition is { } definition ? Restore(definition, saved.Name, series) : null,
            Start = saved.Start,
            Memory = saved.Memory,
            Magnitudes = saved.Magnitudes,
        };
    }

    private MemberDefinition Restore(SavedDefinition saved, string name, TimeSeries series)
    {
        FitPlan Plan() => DefinitionReader.ReadOne(
            name, DocumentNode.From(saved.Model, place), series.Columns, saved.Rows, plugins.Load(folder));
        return new MemberDefinition(saved.Rows, new Lazy<FitPlan>(Plan), () => JsonObject.Create(saved.Model)!);
    }

    private MemberVariance Restore(SavedVariance saved, Frame data)
    {
        Require(saved.Predictors.Count == data.TargetCount, "variance");
        Choice variance = Restore(saved.Plugin, PluginKind.Variance);
        IScalePredictor Load(JsonElement json) =>
            variance.Call((IVariance plugin) => plugin.Load(new PredictorJson(json, data.Names)));
        return new MemberVariance(variance, [.. saved.Predictors.Select(Load)]);
    }

    private Choice Restore(JsonElement json, PluginKind kind)
    {
        string name = json.GetProperty("use").GetString()!;
        PluginCatalog catalog = own.Find(kind, name) is null ? plugins.Load(folder) : own;
        if (catalog.Find(kind, name) is not { } plugin)
        {
            throw new InputException(
                place,
                $"this model needs the {Option.KeyOf($"{kind}")} '{name}', which is not loaded. "
                + $"Give --plugins its file, or the {PluginSettings.FileName} beside its study"
                + string.Concat(catalog.Faults.Select(fault => $"; failed to load: {fault}")));
        }

        IReadOnlyList<Choice> choices = new ChoiceReader(catalog, binder).Read(DocumentNode.From(json, place), kind);
        binder.ThrowIfFaulty();
        return choices.Single().StartFault() is { } cause
            ? throw new InputException(place, $"this model needs the {plugin}, but {cause}")
            : choices[0];
    }
}
