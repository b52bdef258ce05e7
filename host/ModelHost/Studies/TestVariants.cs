using System.Text.Json;
using System.Text.Json.Nodes;
using ModelHost.Tables;

namespace ModelHost.Studies;

/// <summary>Tells apart the uses of each test in a study, whether from one list or from several items.</summary>
internal sealed class TestVariants
{
    private const string Order = "order", Delay = "delay", Unset = "default";

    private readonly Dictionary<Choice, VariedOption[]> differences = [];

    private TestVariants(IEnumerable<TestPlan> plans)
    {
        foreach (var uses in plans.Select(plan => plan.Test).GroupBy(test => test.Name).Where(uses => uses.Count() > 1))
        {
            JsonObject[] settings = [.. uses.Select(test => test.ToJson())];
            (string Key, bool IsWhole)[] varied =
            [
                .. from key in settings.SelectMany(options => options).Select(option => option.Key).Distinct()
                   let values = Array.ConvertAll(settings, options => TextOf(options[key]))
                   where values.Distinct().Count() > 1
                   select (key, values.All(value => value.All(char.IsAsciiDigit))),
            ];
            foreach ((Choice test, JsonObject options) in uses.Zip(settings))
            {
                differences[test] = Array.ConvertAll(
                    varied, option => new VariedOption(option.Key, TextOf(options[option.Key]), option.IsWhole));
            }
        }
    }

    public static TestVariants OnData(StudyPlan study) => new(study.Tests.Where(test => test.OnData));

    /// <summary>Over all models, so that a variant has one name wherever models are compared.</summary>
    public static TestVariants OnResiduals(StudyPlan study) => new(study.Tests.Where(test => test.Models.Count > 0));

    /// <summary>The names of the tests that run at several orders, none of them chosen by the data.</summary>
    public HashSet<string> AtSeveralOrders() =>
    [
        .. from use in differences
           where use.Value.Any(option => option is { Key: Order, IsWhole: true })
           select use.Key.Name,
    ];

    /// <summary>What sets a use apart, as in <c>filter=1; distance=0.5</c>. Empty for a test's only use.</summary>
    public string Of(Choice test) => Describe(test, _ => true);

    /// <summary>The same, less what a result's own order and delay say.</summary>
    public string Of(Choice test, TestResult result) =>
        Describe(test, option => !option.IsShownBy(Order, result.Order) && !option.IsShownBy(Delay, result.Delay));

    /// <summary>The same, less the delay, which the variable that a curve is drawn against says.</summary>
    public string OfCurves(Choice test) => Describe(test, option => option.Key != Delay);

    private static string TextOf(JsonNode? value) =>
        value is null ? Unset
        : value.GetValueKind() == JsonValueKind.String ? value.GetValue<string>()
        : value.ToJsonString();

    private string Describe(Choice test, Func<VariedOption, bool> isWanted) => string.Join(
        TestRow.OptionSeparator,
        differences.GetValueOrDefault(test, []).Where(isWanted).Select(option => $"{option.Key}={option.Value}"));

    /// <param name="Key">An option that differs between the uses of a test.</param>
    /// <param name="Value">Its value in one of them.</param>
    /// <param name="IsWhole">Whether every use gives it a whole number, so that the data never choose it.</param>
    private sealed record VariedOption(string Key, string Value, bool IsWhole)
    {
        public bool IsShownBy(string column, int? shown) =>
            Key == column && IsWhole && Value == FormattableString.Invariant($"{shown}");
    }
}
