#nullable enable

using System.Text.RegularExpressions;
using ModelHost.Data;
using ModelHost.Studies;

namespace ModelHost.Tests.Data;

/// <summary>Turns the settings in a message into options, as a user who typed them would.</summary>
internal static partial class Advice
{
    /// <summary>The options of settings such as "layout: rows; series: [a, b]".</summary>
    public static DataOptions Options(string settings) => DataKeys.Bind(settings
        .Split("; ", StringSplitOptions.RemoveEmptyEntries)
        .Select(setting => setting.Split(": ", 2))
        .Select(setting => KeyValuePair.Create(setting[0], setting[1])));

    /// <summary>The options of the first setting that a message gives.</summary>
    public static DataOptions In(string message)
    {
        Match setting = Setting().Match(message);
        Assert.True(setting.Success, $"There is no setting in: {message}");
        return Options(setting.Groups[1].Value);
    }

    [GeneratedRegex("`([a-z-]+: [^`]+)`")]
    private static partial Regex Setting();
}
