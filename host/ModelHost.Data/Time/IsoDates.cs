using System.Runtime.CompilerServices;

namespace ModelHost.Data;

/// <summary>A quick road for the spellings that most large files have: 1990-01-31 and 1990-01-31 12:00:00.</summary>
internal static class IsoDates
{
    /// <summary>The time, which is invalid if it is spelled in any other way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WrittenTime Parse(ReadOnlySpan<byte> text)
    {
        if (text.Length is not (10 or 19) || text[4] != '-' || text[7] != '-')
        {
            return WrittenTime.Invalid;
        }

        double date = Instants.OfDate((100 * Pair(text, 0)) + Pair(text, 2), Pair(text, 5), Pair(text, 8));
        if (text.Length == 10)
        {
            return new WrittenTime(date, TimeUnit.Day);
        }

        (int hour, int minute, int second) = (Pair(text, 11), Pair(text, 14), Pair(text, 17));
        return text[10] is (byte)' ' or (byte)'T' && text[13] == ':' && text[16] == ':'
            && hour < 24 && minute < 60 && second < 60
            ? new WrittenTime(date + (((3600 * hour) + (60 * minute) + second) * Instants.Second), TimeUnit.Millisecond)
            : WrittenTime.Invalid;
    }

    // Anything but two digits gives a number that is too large for any part of a time.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Pair(ReadOnlySpan<byte> text, int start) =>
        char.IsAsciiDigit((char)text[start]) && char.IsAsciiDigit((char)text[start + 1])
            ? (10 * (text[start] - '0')) + (text[start + 1] - '0')
            : 10_000;
}
