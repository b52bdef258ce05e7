using System.Text;

namespace ModelHost.Reports.Writing;

/// <summary>Gives plots names that are distinct and safe on any file system, whatever they are made from.</summary>
internal sealed class PlotNames
{
    private const int LongestName = 100;

    private readonly HashSet<string> taken = [];

    /// <summary>Lower-case ASCII letters and digits, with one hyphen for each run of anything else.</summary>
    public static string Slug(string text)
    {
        var slug = new StringBuilder();
        foreach (char letter in text)
        {
            if (char.IsAsciiLetterOrDigit(letter))
            {
                slug.Append(char.ToLowerInvariant(letter));
            }
            else if (slug.Length > 0 && slug[^1] != '-')
            {
                slug.Append('-');
            }
        }

        return slug.ToString(0, Math.Min(slug.Length, LongestName)).TrimEnd('-');
    }

    /// <summary>The name of the next plot's file, less its extension.</summary>
    public string Take(string name)
    {
        string stem = Slug(name);
        string unique = stem;
        for (int copy = 2; !taken.Add(unique); copy++)
        {
            unique = $"{stem}_{copy}";
        }

        return unique;
    }
}
