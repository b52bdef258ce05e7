using System.Text.RegularExpressions;

namespace ModelHost.TestSupport;

internal static class Manual
{
    /// <summary>The fenced blocks of one language in a page of the checkout.</summary>
    public static string[] Blocks(string page, string language) =>
    [
        .. Regex.Matches(File.ReadAllText(Repository.PathOf(page)), $"(?s)```{language}\n(.*?)```")
            .Select(match => match.Groups[1].Value),
    ];
}
