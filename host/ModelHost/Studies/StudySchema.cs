using System.Text.Json.Nodes;
using ModelHost.Documents;
using ModelHost.Plugins;

namespace ModelHost.Studies;

/// <summary>The JSON Schema of study files, made from the same records that the reader binds.</summary>
internal sealed class StudySchema(IReadOnlyList<PluginInfo> usable)
{
    private const string RangePattern = @"^\s*-?\d+\s*to\s*-?\d+\s*$";

    public JsonObject Build()
    {
        JsonObject definitions = new()
        {
            ["models"] = new JsonObject
            {
                ["type"] = "object",
                ["additionalProperties"] = new JsonObject
                {
                    ["if"] = new JsonObject { ["required"] = new JsonArray("combine") },
                    ["then"] = Record(typeof(PoolSection), expands: false),
                    ["else"] = new JsonObject
                    {
                        ["if"] = new JsonObject { ["required"] = new JsonArray(ImportPlan.Key) },
                        ["then"] = Record(typeof(ImportSection), expands: true),
                        ["else"] = Record(typeof(ModelSection), expands: true),
                    },
                },
            },
        };
        foreach (PluginKind kind in Enum.GetValues<PluginKind>())
        {
            definitions[kind == PluginKind.Test ? "tests" : Option.KeyOf($"{kind}")] = Choices(
                [.. usable.Where(p => p.Kind == kind).Select(p => (p.Name, p.Description, p.OptionsType))],
                expands: true,
                takesOn: kind == PluginKind.Test);
        }

        definitions[SmoothingChoice.Key] = OneOrMany(AnyOf(
            new JsonObject { ["enum"] = OptionJson.From(SmoothingChoice.Words) },
            new JsonObject { ["$ref"] = "#/definitions/selector" }));

        definitions[VarianceChoice.Key] = OneOrMany(AnyOf(
            new JsonObject { ["const"] = VarianceChoice.Constant }, definitions[VarianceChoice.Key]!.DeepClone()));

        definitions[FamilyChoice.Key] = OneOrMany(AnyOf(
            new JsonObject { ["const"] = FamilyChoice.Gaussian }, definitions[FamilyChoice.Key]!.DeepClone()));

        // The items of a list may themselves be chains.
        definitions[TransformChoice.Key] = OneOrMany(Choices(
            [
                .. usable.Where(p => p.Kind == PluginKind.Transform)
                    .Select(p => (p.Name, p.Description, p.OptionsType)),
                (TransformChoice.None, "No transform.", null),
            ],
            expands: true));

        definitions["period"] = OneOrMany(Typed("number", "string"));

        definitions[Tuning.Key] = Record(typeof(TuneSection), expands: true);
        definitions["by"] = definitions[Option.KeyOf($"{PluginKind.Validation}")]!.DeepClone();

        definitions["scores"] = definitions[Option.KeyOf($"{PluginKind.Score}")]!.DeepClone();
        definitions["rank-by"] = AnyOf(Typed("string"), definitions["scores"]!.DeepClone());

        // A candidate takes the keys that it lacks from its model, so it requires none.
        JsonObject candidate = Record(typeof(ModelSection), expands: true);
        candidate.Remove("required");
        definitions["candidates"] = new JsonObject { ["type"] = "object", ["additionalProperties"] = candidate };

        definitions[SimulateSection.TruthKey] = new JsonObject
        {
            ["type"] = "object",
            ["additionalProperties"] = Typed("number", "string", "object"),
        };

        JsonObject schema = Record(typeof(StudyFile), expands: false);
        schema["properties"]!["$schema"] = Typed("string");
        schema.Insert(0, "title", "ModelHost study");
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema["definitions"] = definitions;
        return schema;
    }

    private static JsonObject Typed(params string[] types) =>
        new() { ["type"] = types is [string only] ? only : OptionJson.From(types) };

    private static JsonObject AnyOf(params JsonNode[] schemas) => new() { ["anyOf"] = new JsonArray(schemas) };

    private static JsonObject OneOrMany(JsonObject item) =>
        AnyOf(item, new JsonObject { ["type"] = "array", ["items"] = item.DeepClone() });

    // A name, or {use: name} with that plugin's options, or a list of those.
    private static JsonObject Choices(
        (string Name, string Description, Type? Options)[] plugins, bool expands, bool takesOn = false)
    {
        JsonObject Names() => new() { ["enum"] = OptionJson.From(plugins.Select(plugin => plugin.Name)) };
        JsonObject OptionsOf((string Name, string Description, Type? Options) plugin)
        {
            JsonObject options = Record(plugin.Options ?? typeof(object), expands);
            options["description"] = plugin.Description;
            options["properties"]!["use"] = true;
            if (takesOn)
            {
                options["properties"]!["on"] = OneOrMany(Typed("string"));
                options["properties"]!["on"]!["description"] = "What to test: data, residuals, or a model's name.";
            }

            JsonObject isUsed = new() { ["const"] = plugin.Name };
            return new JsonObject
            {
                ["if"] = new JsonObject
                {
                    ["required"] = new JsonArray("use"),
                    ["properties"] = new JsonObject
                    {
                        ["use"] =
                            AnyOf(isUsed, new JsonObject { ["type"] = "array", ["contains"] = isUsed.DeepClone() }),
                    },
                },
                ["then"] = options,
            };
        }

        return plugins.Length == 0 ? [] : OneOrMany(AnyOf(Names(), new JsonObject
        {
            ["type"] = "object",
            ["required"] = new JsonArray("use"),
            ["properties"] = new JsonObject { ["use"] = OneOrMany(Names()) },
            ["allOf"] = new JsonArray([.. plugins.Select(OptionsOf)]),
        }));
    }

    private static JsonObject Record(Type record, bool expands)
    {
        JsonObject defaults = OptionJson.Record(Activator.CreateInstance(record, nonPublic: true));
        JsonObject properties = [];
        foreach (Option option in Option.Of(record))
        {
            JsonObject value = Value(option.Type, option, expands);
            bool isSingle = option.Type != typeof(DocumentNode) && Option.ItemOf(option.Type) is null;
            properties[option.Key] = value = expands && isSingle ? OneOrMany(value) : value;
            value["description"] = option.Description;
            if (!option.IsRequired && defaults[option.Key] is { } fallback)
            {
                value["default"] = fallback.DeepClone();
            }
        }

        return new JsonObject
        {
            ["type"] = "object",
            ["properties"] = properties,
            ["required"] = OptionJson.From(Option.Of(record).Where(option => option.IsRequired).Select(o => o.Key)),
            ["additionalProperties"] = false,
        };
    }

    private static JsonObject Value(Type type, Option option, bool takesRange) => type switch
    {
        _ when type == typeof(DocumentNode) =>
            new() { ["allOf"] = new JsonArray(new JsonObject { ["$ref"] = $"#/definitions/{option.Key}" }) },
        _ when option.Property == typeof(ModelSection).GetProperty(nameof(ModelSection.Terms)) =>
            OneOrMany(AnyOf(Typed("string", "number"), Record(typeof(TermSection), expands: false))),
        _ when Option.ItemOf(type) is { } item => OneOrMany(Value(item, option, takesRange: true)),
        _ when Option.ValueOf(type) is { } value =>
            new() { ["type"] = "object", ["additionalProperties"] = Value(value, option, takesRange: false) },
        _ when type == typeof(IntRange) || (type == typeof(int) && takesRange) =>
            AnyOf(Number("integer", option), new JsonObject { ["type"] = "string", ["pattern"] = RangePattern }),
        _ when type == typeof(int) || type == typeof(long) => Number("integer", option),
        _ when type == typeof(double) => Number("number", option),
        _ when type == typeof(Interval) => AnyOf(Typed("number"), Record(typeof(IntervalEnds), expands: false)),
        _ when type == typeof(bool) => Typed("boolean"),
        { IsEnum: true } => new() { ["enum"] = OptionJson.From(Enum.GetValues(type)) },
        _ when Option.IsRecord(type) => Record(type, expands: false),
        _ => Typed("string", "number"),
    };

    private static JsonObject Number(string type, Option option)
    {
        JsonObject number = Typed(type);
        if (option.Bounds is { } bounds)
        {
            if (bounds.Low > int.MinValue)
            {
                number[bounds.ExcludesLow ? "exclusiveMinimum" : "minimum"] = bounds.Low;
            }

            if (bounds.HasHigh)
            {
                number[bounds.ExcludesHigh ? "exclusiveMaximum" : "maximum"] = bounds.High;
            }
        }

        return number;
    }
}
