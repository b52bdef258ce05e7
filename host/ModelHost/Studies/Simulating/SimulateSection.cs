using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Nodes;
using ModelHost.Documents;

namespace ModelHost.Studies;

/// <summary>The keys of <c>data.simulate</c>.</summary>
internal sealed record SimulateSection
{
    public const string TruthKey = "truth";

    [Description("The rows of each series. A list makes a scenario of each.")]
    [Range(2, Limits.SimulatedRows)]
    public required IReadOnlyList<int> Length { get; init; }

    [Description("Rows to discard at the start.")]
    [Range(0, Limits.SimulatedRows)]
    public int BurnIn { get; init; } = 100;

    [Description("How many series to make in each scenario.")]
    [Range(1, Limits.Replicates)]
    public int Replicates { get; init; } = 1;

    [Description("An expression per column, evaluated in order.")]
    public IReadOnlyDictionary<string, string>? Equations { get; init; }

    [Description("In place of equations: several sets of them, each under its name. Each makes a scenario.")]
    public IReadOnlyDictionary<string, IReadOnlyDictionary<string, string>>? Processes { get; init; }

    [Description("Numbers that the equations use by name. A list makes a scenario of each.")]
    public IReadOnlyDictionary<string, IReadOnlyList<double>>? Parameters { get; init; }

    [Description("The true coefficients, each under its term, for their bias and coverage.")]
    public DocumentNode? Truth { get; init; }

    [Description("Where summary-curves.csv compares the curves: by default, across the middle 98% of the data.")]
    public CurveGrid? Grid { get; init; }

    public JsonObject ToJson()
    {
        static JsonNode Spell(DocumentNode node) => node is MapNode map
            ? new JsonObject(map.Entries.Select(entry => KeyValuePair.Create(entry.Key.Text, Spell(entry.Value)))!)
            : JsonValue.Create($"{node}");

        JsonObject json = OptionJson.Record(this);
        if (Length is [int only])
        {
            json["length"] = only;
        }

        if (Truth is not null)
        {
            json[TruthKey] = Spell(Truth);
        }

        return json;
    }
}

/// <summary>The keys of <c>data.simulate.grid</c>: evenly spaced values of a curve's argument.</summary>
internal sealed record CurveGrid : PluginOptions
{
    [Description("The lowest value.")]
    public required double From { get; init; }

    [Description("The highest value.")]
    public required double To { get; init; }

    [Description("How many values.")]
    [Range(2, 1001)]
    public int Points { get; init; } = 41;

    public override IEnumerable<OptionFault> Validate() =>
        From < To ? [] : [new(nameof(To), "the grid's `to` must be above its `from`")];

    public double[] ToArray() =>
        [.. Enumerable.Range(0, Points).Select(i => double.Lerp(From, To, i / (Points - 1.0)))];
}
