using System.Buffers;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Nodes;
using ModelHost.Data;
using ModelHost.Documents;
using ModelHost.Evaluation;

namespace ModelHost.Saving;

internal static class SavedModelWriter
{
    // More than any built-in fitter reaches back, for an outside one that understates its needs.
    private const int SpareRows = 50;

    // The histories from which impulse responses start.
    private const int LeastRows = 2000;

    public static ReadOnlyMemory<byte> Write(ForecastingModel model)
    {
        JsonObject reading = OptionJson.Record(model.Reading);
        foreach (string key in
            reading.Select(entry => entry.Key).Except(Option.Of(typeof(DataOptions)).Select(o => o.Key)).ToList())
        {
            reading.Remove(key);
        }

        Calibration[] calibrations =
            [.. model.Members.Select(member => member.Calibration).OfType<Calibration>().DistinctBy(one => one.Model)];
        var saved = new SavedModel(
            SavedModel.CurrentFormat,
            Product.NameAndVersion,
            model.Name,
            model.Seed,
            model.Horizon,
            Element(reading),
            [.. model.Members.Select(Save)],
            History(model),
            model.Figures,
            calibrations.Length > 0 ? calibrations : null);

        // The shocks of a long series are nearly all of the file, and a buffer that grew would copy them.
        long shockBytes = saved.Members.SelectMany(member => member.Shocks).Sum(shocks => (long)shocks.Length);
        var buffer = new ArrayBufferWriter<byte>((int)Math.Clamp(shockBytes * 3 / 2, 256, Array.MaxLength));
        using (var writer = new Utf8JsonWriter(buffer, OptionJson.Layout))
        {
            JsonSerializer.Serialize(writer, saved, SavedModelJson.Default.SavedModel);
        }

        buffer.Write("\n"u8);
        return buffer.WrittenMemory;
    }

    private static JsonElement Element(JsonNode node) => JsonElement.Parse(node.ToJsonString());

    private static SavedMember Save(Member member)
    {
        IPredictor linear = member.Family?.Linear ?? member.Predictor;
        var withOffset = linear as OffsetPredictor;
        IEnumerable<ReadOnlyMemory<double>> shocks = member.Family is null ? member.Shocks : [];
        return new SavedMember(
            member.Name,
            member.Weight,
            Element(member.Fitter.ToJson()),
            Element(member.Forecaster.ToJson()),
            SavedTransforms.Save(member.Transforms),
            member.Start,
            member.Memory,
            member.Magnitudes,
            member.Fitter.Guard(() => PredictorJson.Save(withOffset?.Terms ?? linear)),
            [.. shocks.Select(own => new ReadOnlyMemory<byte>(MemoryMarshal.AsBytes(own.Span).ToArray()))],
            member.Variance is { } variance ? Save(variance) : null,
            member.Uncertainty,
            member.Factors.Count > 0 ? member.Factors : null,
            member.Definition is { } definition ? new(definition.Rows, Element(definition.ToJson())) : null,
            member.Law,
            member.IsPointMass)
        {
            Offset = withOffset is null ? null : PredictorJson.Save(withOffset.Offset),
            Family = member.Family is { } own ? new(Element(own.Family.Choice.ToJson()), own.Targets) : null,
            Correction = member.Correction is { } correction ? PredictorJson.Save(correction) : null,
            Calibration = member.Calibration?.Model,
            Steps = member.Steps.Count > 0 ? [.. member.Steps.Select(Save)] : null,
            Replicates = member.Replicates.Count > 0 ? [.. member.Replicates.Select(Save)] : null,
        };
    }

    private static SavedVariance Save(MemberVariance variance) => new(
        Element(variance.Plugin.ToJson()),
        [.. variance.Predictors.Select(predictor => variance.Plugin.Guard(() => PredictorJson.Save(predictor)))]);

    private static SavedHistory History(ForecastingModel model)
    {
        TimeSeries series = model.Series;

        // A member with a horizon is fitted again for a longer one.
        int reach = model.Members.Max(member => member.Predictor is IFilteringPredictor || member.Horizon is not null
            ? series.Observed
            : member.Memory + Math.Min(member.Variance?.Memory ?? 0, series.Observed) + SpareRows);
        int first = Math.Max(0, series.Observed - Math.Max(reach, LeastRows));
        Frame data = series.Data.Slice(first, series.Data.Length - first);
        return new SavedHistory(
            series.Name,
            series.Time,
            data.Start,
            series.Observed - first,
            [.. data.Names.Take(data.TargetCount)],
            [.. data.Names.Skip(data.TargetCount)],
            [.. data.Names.Select((_, column) => WithNulls(data[column]))],
            series.Categories.Count > 0 ? series.Categories : null,
            series.Stream);
    }

    private static double?[] WithNulls(ReadOnlyMemory<double> values) =>
        Array.ConvertAll(values.ToArray(), value => double.IsNaN(value) ? (double?)null : value);
}
