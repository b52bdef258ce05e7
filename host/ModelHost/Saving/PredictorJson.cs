using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using ModelHost.Expressions;

namespace ModelHost.Saving;

/// <summary>Saves any plugin's predictor as JSON, and reads it back with its terms bound to the same columns.</summary>
internal sealed class PredictorJson(JsonElement json, IReadOnlyList<string> columns) : SavedPredictor
{
    private static readonly JsonSerializerOptions Writing = Options([]);

    public static JsonElement Save(object predictor) =>
        JsonSerializer.SerializeToElement(predictor, predictor is Term ? typeof(Term) : predictor.GetType(), Writing);

    public override T Read<T>() => json.Deserialize<T>(Options(columns)) ?? throw new JsonException("it is null");

    private static JsonSerializerOptions Options(IReadOnlyList<string> columns) => new()
    {
        // A lone `dotnet run app.cs` switches off the default, which is reflection.
        TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Converters =
        {
            new TermConverter(columns),
            new CurveConverter(),
            new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower),
        },
    };

    /// <summary>A term is its text, or an object of its text, the values of its parameters and its origin.</summary>
    private sealed class TermConverter(IReadOnlyList<string> columns) : JsonConverter<Term>
    {
        public override bool CanConvert(Type typeToConvert) => typeof(Term).IsAssignableFrom(typeToConvert);

        public override Term Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            SavedTerm saved = reader.TokenType == JsonTokenType.String
                ? new SavedTerm(reader.GetString()!, new Dictionary<string, double>())
                : JsonSerializer.Deserialize<SavedTerm>(ref reader, options)!;
            return ExpressionTerm.Parse(saved.Term, columns) is [ExpressionTerm term]
                && term.Parameters.Keys.All(saved.Parameters.ContainsKey)
                ? term.On(saved.Origin, period: null, columns).With(saved.Parameters)
                : throw new JsonException($"'{saved.Term}' is not one term of the model's columns");
        }

        public override void Write(Utf8JsonWriter writer, Term value, JsonSerializerOptions options)
        {
            long origin = (value as ExpressionTerm)?.Origin ?? 0;
            if (value.Parameters.Count == 0 && origin == 0)
            {
                writer.WriteStringValue(value.Name);
                return;
            }

            JsonSerializer.Serialize(writer, new SavedTerm(value.Name, value.Parameters, origin), options);
        }
    }

    private sealed class CurveConverter : JsonConverter<Curve>
    {
        public override Curve Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            SavedCurve saved = JsonSerializer.Deserialize<SavedCurve>(ref reader, options)!;
            return new Curve(saved.Knots, saved.Coefficients, saved.LowSlope, saved.HighSlope);
        }

        public override void Write(Utf8JsonWriter writer, Curve value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize(
                writer,
                new SavedCurve(value.Knots.ToArray(), value.Coefficients.ToArray(), value.LowSlope, value.HighSlope),
                options);
    }

    private sealed record SavedTerm(
        string Term,
        IReadOnlyDictionary<string, double> Parameters,
        [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] long Origin = 0);

    private sealed record SavedCurve(double[] Knots, double[] Coefficients, double LowSlope, double HighSlope);
}
