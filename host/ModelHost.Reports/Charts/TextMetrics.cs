namespace ModelHost.Reports.Charts;

/// <summary>Measures and shortens labels, so that a chart is laid out with no browser or font at hand.</summary>
internal static class TextMetrics
{
    /// <summary>Fonts that share the widths below.</summary>
    public const string Family = "Helvetica,Arial,Liberation Sans,sans-serif";

    /// <summary>The height of ordinary labels, in pixels.</summary>
    public const double Size = 12;

    // In hundredths of the height, from the space to the tilde.
    private static readonly byte[] Widths =
    [
        28, 28, 36, 56, 56, 89, 67, 20, 34, 34, 39, 59, 28, 34, 28, 28, 56, 56, 56, 56, 56, 56, 56, 56,
        56, 56, 28, 28, 59, 59, 59, 56, 102, 67, 67, 73, 73, 67, 62, 78, 73, 28, 50, 67, 56, 84, 73, 78,
        67, 78, 73, 67, 62, 73, 67, 95, 67, 67, 62, 28, 28, 28, 47, 56, 34, 56, 56, 50, 56, 56, 28, 56,
        56, 23, 23, 50, 23, 84, 56, 56, 56, 56, 34, 50, 28, 56, 50, 73, 50, 50, 50, 34, 26, 34, 59,
    ];

    public static double Width(string text, double size = Size)
    {
        int hundredths = 0;
        foreach (char letter in text)
        {
            hundredths += Width(letter);
        }

        return hundredths * size / 100;
    }

    /// <summary>A title in one line or, if it is too wide and has a space, in the two most even lines.</summary>
    public static string[] Wrap(string text, double room)
    {
        int[] spaces = [.. Enumerable.Range(0, text.Length).Where(i => text[i] == ' ')];
        if (Width(text) <= room || spaces.Length == 0)
        {
            return text.Length == 0 ? [] : [Fit(text, room)];
        }

        int middle = spaces.MinBy(space => Math.Abs(Width(text[..space]) - Width(text[space..])));
        return [Fit(text[..middle], room), Fit(text[(middle + 1)..], room)];
    }

    /// <summary>Cuts the middle out of a text that is too wide, since names tend to differ at their ends.</summary>
    public static string Fit(string text, double room, double size = Size)
    {
        if (Width(text, size) <= room)
        {
            return text;
        }

        int head = 0;
        int tail = text.Length;
        double left = (100 * room / size) - Width('…');
        while (head < tail)
        {
            bool fromHead = head <= text.Length - tail;
            left -= Width(text[fromHead ? head : tail - 1]);
            if (left < 0)
            {
                break;
            }

            head += fromHead ? 1 : 0;
            tail -= fromHead ? 0 : 1;
        }

        // Neither cut may part a surrogate pair.
        head -= head > 0 && char.IsHighSurrogate(text[head - 1]) ? 1 : 0;
        tail += tail < text.Length && char.IsLowSurrogate(text[tail]) ? 1 : 0;
        return text[..head] + "…" + text[tail..];
    }

    /// <summary>Beyond ASCII the widths are generous guesses.</summary>
    private static int Width(char letter) => letter switch
    {
        >= ' ' and <= '~' => Widths[letter - ' '],
        '·' or '²' => 34,
        '−' => 59,
        < '\u0530' => char.IsLower(letter) ? 72 : 100,
        _ => 105,
    };
}
