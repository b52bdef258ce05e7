using System.Runtime.CompilerServices;
using System.Text;

namespace ModelHost.Data;

/// <summary>A run of digits in a date.</summary>
internal readonly record struct DateField(int Value, int Digits);

/// <summary>The pieces of a written date and time, before any is taken for the day, month or year.</summary>
internal ref struct DateFields(ReadOnlySpan<byte> text)
{
    private static readonly byte[][] Fillers =
    [
        .. ("utc gmt z fy de del of at st nd rd th er r г 年 月 日 mon tue wed thu fri sat sun "
            + "monday tuesday wednesday thursday friday saturday sunday").Split(' ').Select(Encoding.UTF8.GetBytes),
    ];

    private readonly ReadOnlySpan<byte> text = text;
    private int position;

    public DateField First { get; private set; }

    public DateField Second { get; private set; }

    public DateField Third { get; private set; }

    /// <summary>How many of the three numbers there are.</summary>
    public int Count { get; private set; }

    /// <summary>The month that was written as a word, or 0.</summary>
    public int NamedMonth { get; private set; }

    /// <summary>The letter of a quarter (Q), half-year (H), month (M) or week (W), or 0.</summary>
    public char Letter { get; private set; }

    /// <summary>The time of day in milliseconds, or -1.</summary>
    public double Clock { get; private set; } = -1;

    /// <summary>How many milliseconds the clock is ahead of UTC.</summary>
    public double Zone { get; private set; }

    /// <summary>Whether an offset from UTC, or UTC itself, was written.</summary>
    public bool HasZone { get; private set; }

    /// <summary>Takes the text apart. False if it has something that no date has.</summary>
    public bool Scan()
    {
        bool valid = true;
        while (valid && position < text.Length)
        {
            char next = (char)text[position];
            if (char.IsAsciiDigit(next))
            {
                valid = ScanNumber();
            }
            else if ((Count == 3 || (Count > 0 && Clock >= 0)) && next is ' ' or '/' && AtEndOfRange())
            {
                position = text.Length;
            }
            else if (next is '(' or ')' or '[' or ']' && Clock >= 0)
            {
                position++;
            }
            else if (next is '+' or '-' && Clock >= 0)
            {
                valid = ScanZone();
            }
            else if (next is '-' or '/' or '.' or ' ' or ',' or ':' or '_' or '\'' || (next == 'T' && Count == 3))
            {
                position++;
            }
            else
            {
                valid = ScanWord();
            }
        }

        return valid;
    }

    // An interval, "start - end" or "start/end", is labelled by its start.
    private readonly bool AtEndOfRange() => text[position..] is [(byte)'/', ..]
        ? text.Length == (2 * position) + 1
        : text[position..] is [(byte)' ', (byte)'-', (byte)' ', byte next, ..]
            && (text.Length == (2 * position) + 3 || (Clock >= 0 && char.IsAsciiDigit((char)next)));

    private bool ScanNumber()
    {
        // An hour may follow a date in digits directly, as in 1990013112:30.
        bool hasHour = Count == 0 && text[position..].IndexOfAnyExceptInRange((byte)'0', (byte)'9') == 10
            && text[position + 10] == ':';
        bool followsDate = Count == 3 && Clock < 0 && text[position - 1] is (byte)':' or (byte)'T' or (byte)' ';
        DateField field = Digits(most: hasHour ? 8 : 9);
        if (followsDate && field.Digits is 4 or 6)
        {
            int digits = field.Digits == 4 ? 100 * field.Value : field.Value;
            return SetClock(digits / 10_000, digits / 100 % 100, digits % 100);
        }

        if (field.Digits <= 2 && Clock < 0 && Skip(':'))
        {
            return ScanClock(field.Value);
        }

        if (field.Digits == 8 && Count == 0)
        {
            return Add(new DateField(field.Value / 10_000, 4))
                && Add(new DateField(field.Value / 100 % 100, 2))
                && Add(new DateField(field.Value % 100, 2));
        }

        return field.Digits <= 4 && Add(field);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Add(DateField field)
    {
        First = Count == 0 ? field : First;
        Second = Count == 1 ? field : Second;
        Third = Count == 2 ? field : Third;
        return ++Count <= 3;
    }

    private bool ScanClock(int hour)
    {
        DateField minute = Digits();
        double second = Skip(':') ? Digits().Value : 0;
        if (Skip('.') || Skip(','))
        {
            DateField fraction = Digits();
            second += fraction.Value / Math.Pow(10, fraction.Digits);
        }

        return SetClock(hour, minute.Value, second) && minute.Digits == 2;
    }

    private bool SetClock(int hour, int minute, double second)
    {
        Clock = (hour * Instants.Hour) + (minute * Instants.Minute) + Math.Round(second * Instants.Second);
        return minute < 60 && second < 60 && Clock <= Instants.Day;
    }

    private bool ScanZone()
    {
        int sign = text[position++] == '-' ? -1 : 1;
        DateField field = Digits();
        int hours = field.Digits == 4 ? field.Value / 100 : field.Value;
        int minutes = field.Digits == 4 ? field.Value % 100 : Skip(':') ? Digits().Value : 0;
        HasZone = true;
        Zone = sign * ((hours * Instants.Hour) + (minutes * Instants.Minute));
        return field.Digits > 0 && hours <= 14 && minutes < 60;
    }

    private bool ScanWord()
    {
        int start = position;
        while (position < text.Length && (char.IsAsciiLetter((char)text[position]) || text[position] > 127))
        {
            position++;
        }

        // No-break spaces come with dates copied from the web and formatted by newer systems.
        ReadOnlySpan<byte> word = text[start..position];
        word = word.StartsWith("\u202F"u8) ? word[3..] : word.StartsWith("\u00A0"u8) ? word[2..] : word;
        if (Clock >= 0 && (Ascii.EqualsIgnoreCase(word, "am"u8) || Ascii.EqualsIgnoreCase(word, "pm"u8)))
        {
            Clock = (Clock % (12 * Instants.Hour)) + (word[0] is (byte)'p' or (byte)'P' ? 12 * Instants.Hour : 0);
            return true;
        }

        if (Letter == 0 && LetterOf(word) is not '\0' and char letter)
        {
            Letter = letter;
            return true;
        }

        if (Letter == 0 && Count < 2 && RomanQuarter(word) is > 0 and int quarter)
        {
            Letter = 'Q';
            return Add(new DateField(quarter, 1));
        }

        if (NamedMonth == 0 && word.Length >= 3 && MonthNames.Find(word) is > 0 and int month)
        {
            NamedMonth = month;
            return true;
        }

        HasZone |= word is [(byte)'Z'] || Ascii.EqualsIgnoreCase(word, "utc"u8) || word.SequenceEqual("GMT"u8);

        // The Polish 'r.' follows a year. Before one, R is a Japanese era.
        return (word.IsEmpty && position > start) || (IsFiller(word) && (Count > 0 || word.Length > 1))
            || (Count > 0 && Clock >= 0 && IsZoneName(word));
    }

    // CET, EDT or MESZ. Such names are not unique, so they only say that the clock is local.
    private static bool IsZoneName(ReadOnlySpan<byte> word) =>
        word is [_, _, .., (byte)'T' or (byte)'Z'] and { Length: <= 4 }
        && !word.ContainsAnyExceptInRange((byte)'A', (byte)'Z');

    private static int RomanQuarter(ReadOnlySpan<byte> word) =>
        word.SequenceEqual("IV"u8) ? 4 : "III"u8.StartsWith(word) ? word.Length : 0;

    // T and K begin the word for a quarter in the Romance and Nordic languages, and S that for a half-year.
    private static char LetterOf(ReadOnlySpan<byte> word) => word.Length != 1
        ? Ascii.EqualsIgnoreCase(word, "qtr"u8) || Ascii.EqualsIgnoreCase(word, "quarter"u8) ? 'Q'
            : Ascii.EqualsIgnoreCase(word, "week"u8) ? 'W'
            : word.SequenceEqual("MM"u8) ? 'M'
            : '\0'
        : char.ToUpperInvariant((char)word[0]) switch
        {
            'Q' or 'T' or 'K' => 'Q',
            'H' or 'S' => 'H',
            'M' => 'M',
            'W' => 'W',
            _ => '\0',
        };

    private static bool IsFiller(ReadOnlySpan<byte> word)
    {
        foreach (byte[] filler in Fillers)
        {
            if (word.SequenceEqual(filler) || Ascii.EqualsIgnoreCase(word, filler))
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private DateField Digits(int most = 9)
    {
        int value = 0;
        int digits = 0;
        while (digits < most && position < text.Length && char.IsAsciiDigit((char)text[position]))
        {
            value = (10 * value) + (text[position++] - '0');
            digits++;
        }

        return new DateField(value, digits);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Skip(char mark)
    {
        bool found = position < text.Length && text[position] == mark;
        position += found ? 1 : 0;
        return found;
    }
}
