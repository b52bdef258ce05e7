using System.Globalization;
using System.Text.Json.Nodes;
using Json.Schema;
using ModelHost.Documents;

namespace ModelHost.Tests.Studies;

public class SchemaTests
{
    private static readonly JsonSchema Schema =
        JsonSchema.FromText(Lab.Host.Schema());

    public static TheoryData<string> Examples =>
        [.. Directory.GetFiles(Repository.PathOf("examples"), "*.yaml").Select(Path.GetFileName)];

    [Theory]
    [MemberData(nameof(Examples))]
    public void Every_example_is_valid_to_the_schema_and_to_the_reader(string example)
    {
        string path = Repository.PathOf($"examples/{example}");

        Assert.True(IsValid(File.ReadAllText(path)));
        Assert.True(Schema.Evaluate(JsonNode.Parse(Lab.Host.Read(path).Plan.ToJson().ToJsonString())).IsValid);
    }

    [Theory]
    [InlineData("{fitter: linear, order: 1 to 3, forecaster: {use: bootstrap, paths: 50}}", true)]
    [InlineData("{fitter: bruto, smoothing: [reml, gcv], loss: [huber, absolute]}", true)]
    [InlineData("{fitter: bruto, smoothing: remel}", false)]
    [InlineData("{fitter: bruto, loss: hubert}", false)]
    [InlineData("{fitter: liner}", false)]
    [InlineData("{fitter: linear, ordr: 1}", false)]
    [InlineData("{fitter: linear, forecaster: {use: bootstrap, pths: 50}}", false)]
    [InlineData("{fitter: linear, forecaster: {use: bootstrap, paths: 0}}", false)]
    [InlineData("{fitter: linear, forecaster: {use: bootstrap, out-of-range: wrap}}", false)]
    public void The_schema_checks_plugins_and_their_options(string model, bool isValid) =>
        Assert.Equal(isValid, IsValid($"data: {{file: a.csv}}\nmodels: {{a: {model}}}"));

    private static bool IsValid(string yaml) =>
        Schema.Evaluate(AsAnEditorSeesIt(DocumentReader.Parse(yaml, "study"))).IsValid;

    private static JsonNode AsAnEditorSeesIt(DocumentNode node) => node switch
    {
        MapNode map =>
            new JsonObject(map.Entries.Select(e => KeyValuePair.Create(e.Key.Text, AsAnEditorSeesIt(e.Value)))),
        ListNode list => new JsonArray([.. list.Items.Select(AsAnEditorSeesIt)]),
        ScalarNode { IsQuoted: false } plain when bool.TryParse(plain.Text, out bool flag) => flag,
        ScalarNode { IsQuoted: false } plain when decimal.TryParse(
            plain.Text, CultureInfo.InvariantCulture, out decimal n) => n,
        _ => $"{node}",
    };
}
