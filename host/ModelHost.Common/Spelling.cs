namespace ModelHost;

/// <summary>Finds what a mistyped name was meant to be.</summary>
internal static class Spelling
{
    private const int MostListed = 24;

    /// <summary>
    /// "unknown smoother 'psline'. Did you mean 'pspline'?", with some valid names when none is close.
    /// </summary>
    public static string Unknown(string kind, string name, IEnumerable<string> valid)
    {
        string shown = name.Length > 60 ? name[..60] + "..." : name;
        string[] names = [.. valid.Distinct()];
        if (names.Length == 0)
        {
            return $"unknown {kind} '{shown}'. There are none here.";
        }

        string more = names.Length > MostListed ? $" and {names.Length - MostListed} more" : "";
        return Nearest(shown, names) is { } meant
            ? $"unknown {kind} '{shown}'. Did you mean '{meant}'?"
            : $"unknown {kind} '{shown}'. Choose from: {string.Join(", ", names.Take(MostListed))}{more}.";
    }

    /// <summary>The name that differs by a slip for every three letters or, failing that, continues this one.</summary>
    public static string? Nearest(string name, IReadOnlyList<string> valid)
    {
        string typed = name.TrimStart('-');
        bool Continues(string longer, string start) =>
            start.Length >= 3 && longer.StartsWith(start, StringComparison.OrdinalIgnoreCase);

        (string Name, string Bare, int Slips)[] ranked =
        [
            .. valid.Select(one => (one, one.TrimStart('-'), Slips: Distance(typed, one.TrimStart('-'))))
                .OrderBy(one => one.Slips),
        ];
        return ranked
            .Where(one => one.Slips < typed.Length)
            .Where(one => one.Slips <= Math.Max(1, Math.Max(typed.Length, one.Bare.Length) / 3))
            .Concat(ranked.Where(one => Continues(one.Bare, typed) || Continues(typed, one.Bare)))
            .Select(one => one.Name)
            .FirstOrDefault();
    }

    // Levenshtein's distance, ignoring case, with two letters swapped counted as one slip.
    private static int Distance(string first, string second)
    {
        (first, second) = (first.ToUpperInvariant(), second.ToUpperInvariant());
        int[] earlier = [], previous = [.. Enumerable.Range(0, second.Length + 1)];
        for (int i = 0; i < first.Length; i++)
        {
            int[] costs = new int[previous.Length];
            costs[0] = i + 1;
            for (int j = 0; j < second.Length; j++)
            {
                bool isSwap = i > 0 && j > 0 && first[i] == second[j - 1] && first[i - 1] == second[j];
                int before = isSwap ? Math.Min(previous[j], earlier[j - 1]) : previous[j];
                int change = first[i] == second[j] ? previous[j] : 1 + before;
                costs[j + 1] = Math.Min(change, 1 + Math.Min(costs[j], previous[j + 1]));
            }

            (earlier, previous) = (previous, costs);
        }

        return previous[^1];
    }
}
