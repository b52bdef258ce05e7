using System.Globalization;

namespace ModelHost.Plugins.Scripts;

/// <summary>What a script returned: numbers, text, nothing, or a list or dict of these.</summary>
/// <remarks>
/// A reply has three words for it: its name, its type, and its text or the count of its numbers or items. Those of the
/// items follow. Where it is not what its reader wants, a <see cref="ModelException"/> says so.
/// </remarks>
internal sealed class ScriptValue
{
    private readonly ScriptLanguage language;
    private readonly string place, type, text;
    private readonly double[] numbers = [];

    private ScriptValue(ScriptLanguage language, string owner, ref Span<string> words, ref Span<double> rest)
    {
        (this.language, Name, type, text) = (language, words[0], words[1], words[2]);
        place = Name == "" ? owner : $"`{Name}` in {owner}";
        words = words[3..];
        int count = type is "numbers" or "flags" or "list" ? int.Parse(text, CultureInfo.InvariantCulture) : 0;
        var items = new ScriptValue[type == "list" ? count : 0];
        for (int i = 0; i < items.Length; i++)
        {
            items[i] = new ScriptValue(language, place, ref words, ref rest);
        }

        Items = items;
        if (type != "list")
        {
            numbers = rest[..count].ToArray();
            rest = rest[count..];
        }
    }

    /// <summary>Its name in the list that holds it, or empty.</summary>
    public string Name { get; }

    public IReadOnlyList<ScriptValue> Items { get; }

    public bool IsNull => type == "null";

    public bool IsText => type == "text";

    /// <summary>Every text within it, in order.</summary>
    public IEnumerable<string> Texts => IsText ? [text] : Items.SelectMany(item => item.Texts);

    private bool IsMask => type == "flags" || (Items.Count > 0 && Items.All(item => item.IsMask));

    /// <summary>The item of a name, if it is there and not null. <c>p.value</c> passes for <c>p_value</c>.</summary>
    public ScriptValue? this[string name] => Items.FirstOrDefault(item => item.Is(name) && !item.IsNull);

    /// <param name="reply">A reply that holds one.</param>
    /// <param name="language">The language that it came from.</param>
    /// <param name="place">What messages call it.</param>
    public static ScriptValue Read(ScriptReply reply, ScriptLanguage language, string place)
    {
        Span<string> words = reply.Words;
        Span<double> numbers = reply.Numbers;
        return new ScriptValue(language, place, ref words, ref numbers);
    }

    public ScriptValue Require(string name) =>
        this[name] ?? throw Fault($"has no `{name}`. Return {language.Record} with that name in it");

    /// <summary>Refuses a value that is no record, or has an item of any other name.</summary>
    public void Allow(params string[] names)
    {
        if (type != "list" || Items.Any(item => item.Name == ""))
        {
            throw Fault($"must be {language.Record}, with any of {string.Join(", ", names)}");
        }

        if (Items.FirstOrDefault(item => !names.Any(item.Is)) is { } stray)
        {
            throw Fault($"has an {Spelling.Unknown("name", stray.Name, names)}");
        }
    }

    /// <summary>Every number within it, in order.</summary>
    public double[] Numbers() => type switch
    {
        "numbers" or "flags" => numbers,
        "list" => [.. Items.SelectMany(item => item.Numbers())],
        _ => throw Fault($"is {(IsNull ? "nothing" : IsText ? $"the text '{text}'" : text)}, and must be numeric"),
    };

    /// <summary>Its one number, which is finite.</summary>
    public double Number() => Numbers() switch
    {
        [double number] => double.IsFinite(number) ? number : throw Fault($"is {number}, and must be finite"),
        var all => throw Fault($"has {all.Length} numbers, and must be one"),
    };

    public int Whole() => Number() is >= 0 and <= int.MaxValue and var number && double.IsInteger(number)
        ? (int)number
        : throw Fault($"is {Number()}, and must be a whole number of at least 0");

    public string Text() => IsText ? text : throw Fault($"must be text");

    /// <summary>Positions from 0, given by the language's own numbers for them, or by a flag for each.</summary>
    public int[] Positions(int count)
    {
        double[] given = Numbers();
        if (IsMask && given.Length > 0)
        {
            return given.Length == count && !given.Any(double.IsNaN)
                ? [.. Enumerable.Range(0, count).Where(position => given[position] != 0)]
                : throw Fault($"must have {count} flags, each true or false, and has {given.Length}");
        }

        (int first, int last) = (language.FirstIndex, language.FirstIndex + count - 1);
        return Array.ConvertAll(given, number => double.IsInteger(number) && number >= first && number <= last
            ? (int)number - first
            : throw Fault($"holds {number}, and may hold only whole numbers from {first} to {last}"));
    }

    public ModelException Fault(FormattableString what) => new($"{place} {FormattableString.Invariant(what)}");

    private static string Bare(string name) => string.Concat(name.Where(char.IsLetterOrDigit));

    private bool Is(string name) => Bare(Name) == Bare(name);
}
