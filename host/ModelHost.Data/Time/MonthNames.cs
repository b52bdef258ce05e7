using System.Text;

namespace ModelHost.Data;

/// <summary>
/// The names of the months in the main European languages. They are listed here because the system's culture data
/// differ between machines, and may be absent.
/// </summary>
internal static class MonthNames
{
    private const int Shortest = 3;
    private const int Longest = 24;

    // Where two languages abbreviate different months alike, the earlier one wins.
    private static readonly string[] Languages =
    [
        "january february march april may june july august september october november december",
        "januar februar märz april mai juni juli august september oktober november dezember",
        "jänner feber maerz/mrz/marz",
        "janvier février/fevrier mars avril mai juin juillet août/aout septembre octobre novembre décembre/decembre",
        "enero febrero marzo abril mayo junio julio agosto septiembre/setiembre octubre noviembre diciembre",
        "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
        "janeiro fevereiro março/marco abril maio junho julho agosto setembro outubro novembro dezembro",
        "januari februari maart/mrt april mei juni juli augustus september oktober november december",
        "januari februari marts april maj juni juli augusti september oktober november desember",
        "styczeń luty marzec kwiecień maj czerwiec lipiec sierpień wrzesień październik listopad grudzień",
        "stycznia lutego marca kwietnia maja czerwca lipca sierpnia września października listopada grudnia",
        "январь февраль март апрель май июнь июль август сентябрь октябрь ноябрь декабрь",
        "января февраля марта апреля мая июня июля августа сентября октября ноября декабря",
    ];

    private static readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> Months = Abbreviations();

    private static ReadOnlySpan<byte> Initials => "DJFMAMJJASONDJ"u8;

    /// <summary>The middle month of a season of three, from 1 for DJF to 12 for NDJ. Otherwise -1.</summary>
    private static int MiddleOfSeason(ReadOnlySpan<byte> word) =>
        word.Length == 3 && Initials.IndexOf(word) is >= 0 and int start ? start + 1 : -1;

    /// <summary>The later month of a season of two, from 1 for DJ or DECJAN. Otherwise -1.</summary>
    public static int EndOfPair(ReadOnlySpan<byte> word) => word.Length switch
    {
        2 when Initials.IndexOf(word) is >= 0 and int start => start + 1,
        6 when Find(word[..3]) is > 0 and int first && Find(word[3..]) == (first % 12) + 1 => (first % 12) + 1,
        _ => -1,
    };

    /// <summary>
    /// The month, from 1, whose name starts with a word of three letters or more, or that is the middle of a season
    /// such as DJF. Otherwise -1.
    /// </summary>
    public static int Find(ReadOnlySpan<byte> word)
    {
        Span<char> letters = stackalloc char[Longest];
        return Encoding.UTF8.TryGetChars(word, letters, out int length)
            && Months.TryGetValue(letters[..length], out int month)
            ? month
            : MiddleOfSeason(word);
    }

    private static Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> Abbreviations()
    {
        Dictionary<string, int> months = new(StringComparer.OrdinalIgnoreCase);
        foreach (string language in Languages)
        {
            string[] names = language.Split(' ');
            for (int month = 1; month <= names.Length; month++)
            {
                foreach (string name in names[month - 1].Split('/'))
                {
                    for (int length = Shortest; length <= name.Length; length++)
                    {
                        months.TryAdd(name[..length], month);
                    }
                }
            }
        }

        return months.GetAlternateLookup<ReadOnlySpan<char>>();
    }
}
