using System.Globalization;

namespace ModelHost.Plugins.Scripts;

/// <summary>Something that a script names at its top level, as parsing shows it.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Parameters">Its arguments; null unless it is written as a function.</param>
/// <param name="Mentions">Every name in its code.</param>
/// <param name="Calls">Those that it uses under no condition.</param>
/// <param name="Packages">The packages that it uses under no condition.</param>
internal sealed record ScriptDefinition(
    string Name, ScriptParameter[]? Parameters, string[] Mentions, string[] Calls, string[] Packages)
{
    public static ScriptDefinition Of(ScriptValue described)
    {
        string[] Texts(string name) => [.. described[name]?.Texts ?? []];
        ScriptParameter[]? parameters = described["arguments"] is null
            ? null
            : [.. Texts("arguments").Chunk(3).Select(words => new ScriptParameter(words[0], words[1], words[2]))];
        return new(Texts("name")[0], parameters, Texts("mentions"), Texts("calls"), Texts("packages"));
    }
}

/// <summary>An argument of a script's function.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Kind">The bridge's word for the type of its default.</param>
/// <param name="DefaultText">The default, if that is a literal.</param>
internal sealed record ScriptParameter(string Name, string Kind, string DefaultText)
{
    private const string Flag = "flag", Whole = "whole", Number = "number", Text = "text";
    private const string Wholes = "wholes", Numbers = "numbers";

    public bool IsRequired => Kind == "required";

    public bool IsNull => Kind == "null";

    /// <summary>Whether it stands for any others, as <c>...</c> and <c>**options</c> do.</summary>
    public bool IsRest => Kind == "rest";

    public Type Type => Kind switch
    {
        Flag => typeof(bool),
        Whole => Default is int ? typeof(int) : typeof(long),
        Number => typeof(double),
        Wholes => typeof(IReadOnlyList<long>),
        Numbers => typeof(IReadOnlyList<double>),
        _ => typeof(string),
    };

    public object? Default => Kind switch
    {
        Flag => bool.Parse(DefaultText),
        Whole => Parse<long>(DefaultText) is var whole && whole == (int)whole ? (object)(int)whole : whole,
        Number => Parse<double>(DefaultText),
        Wholes => Array.ConvertAll(DefaultText.Split(' '), Parse<long>),
        Numbers => Array.ConvertAll(DefaultText.Split(' '), Parse<double>),
        Text => DefaultText,
        _ => null,
    };

    /// <summary>An option's value as the script gets it. One whose default is no literal may be anything.</summary>
    public ScriptArgument? Given(object? value) =>
        Write(value) is { } text ? new ScriptArgument(Default is null ? KindOf(text) : Kind, text) : null;

    private static string? Write(object? value) => value switch
    {
        null => null,
        bool flag => flag ? "true" : "false",
        string text => text.Replace("\0", "", StringComparison.Ordinal),
        System.Collections.IEnumerable items => string.Join(' ', items.Cast<object>().Select(Write)),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture),
    };

    private static string KindOf(string value) =>
        value is "true" or "false" ? Flag
        : int.TryParse(value, CultureInfo.InvariantCulture, out _) ? Whole
        : double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out _) ? Number
        : Text;

    private static T Parse<T>(string text)
        where T : IParsable<T> => T.Parse(text, CultureInfo.InvariantCulture);
}
