namespace ModelHost;

/// <summary>Finds what a mistyped name was meant to be.</summary>
internal static class Spelling
{
    /// <summary>
    /// "unknown smoother 'psline'. Did you mean 'pspline'?", with the valid names when none is close.
    /// </summary>
    public static string Unknown(string kind, string name, IEnumerable<string> valid)
    {
        string shown = name.Length > 60 ? name[..60] + "..." : name;
        string[] names = [.. valid.OrderBy(candidate => Distance(shown, candidate))];
        if (names.Length == 0)
        {
            return $"unknown {kind} '{shown}'. There are none here.";
        }

        return Distance(shown, names[0]) <= Math.Max(2, name.Length / 2)
            ? $"unknown {kind} '{shown}'. Did you mean '{names[0]}'?"
            : $"unknown {kind} '{shown}'. The nearest are: {string.Join(", ", names.Take(12))}.";
    }

    // Levenshtein's distance, ignoring case.
    private static int Distance(string first, string second)
    {
        int[] costs = [.. Enumerable.Range(0, second.Length + 1)];
        for (int i = 0; i < first.Length; i++)
        {
            int diagonal = costs[0]++;
            for (int j = 0; j < second.Length; j++)
            {
                int change = diagonal + (char.ToUpperInvariant(first[i]) == char.ToUpperInvariant(second[j]) ? 0 : 1);
                diagonal = costs[j + 1];
                costs[j + 1] = Math.Min(change, 1 + Math.Min(costs[j], costs[j + 1]));
            }
        }

        return costs[^1];
    }
}
