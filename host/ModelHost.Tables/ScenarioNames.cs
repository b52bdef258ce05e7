using System.Globalization;

namespace ModelHost.Tables;

/// <summary>Takes apart a scenario's name, such as <c>sine/length=100/s=0.5</c>.</summary>
internal static class ScenarioNames
{
    /// <summary>What the name gives: a process, under an empty key, then a length and parameters.</summary>
    public static OrderedDictionary<string, string> Parse(string name)
    {
        OrderedDictionary<string, string> settings = [];
        foreach (string part in name.Split('/', StringSplitOptions.RemoveEmptyEntries))
        {
            int sign = part.LastIndexOf('=');
            bool isNumber = sign > 0 && double.TryParse(part.AsSpan(sign + 1), CultureInfo.InvariantCulture, out _);
            settings[isNumber ? part[..sign] : ""] = isNumber ? part[(sign + 1)..] : part;
        }

        return settings;
    }

    public static string Join(IEnumerable<KeyValuePair<string, string>> settings) =>
        string.Join('/', settings.Select(one => one.Key == "" ? one.Value : $"{one.Key}={one.Value}"));
}
