using System.Collections;
using System.Globalization;
using ModelHost.Documents;

namespace ModelHost.Plugins.Scripts;

/// <summary>The arguments of a script's <c>smooth</c> or <c>fit</c>: the inputs, then the options.</summary>
internal sealed class ScriptSignature
{
    // The bridge's words for the type of an argument. One whose default is no literal may be given anything.
    private const string Flag = "flag", Whole = "whole", Number = "number", Text = "text";
    private const string Wholes = "wholes", Numbers = "numbers", Any = "any", Required = "required";

    private static readonly string[] SmootherInputs = ["weights", "smoothness"];

    private readonly List<Argument> options;

    /// <param name="script">The script.</param>
    /// <param name="words">The name, type and default of each argument.</param>
    /// <exception cref="InputException">The function is missing, or cannot be called as the host would.</exception>
    public ScriptSignature(Script script, string[] words)
    {
        bool isSmoother = script.Kind == PluginKind.Smoother;
        string form = isSmoother ? "smooth(x, y, weights, smoothness)" : "fit(x, y)";
        InputException Refusal(string message) => new(new Place(script.Path), message);
        Argument[] all = [.. words.Chunk(3).Select(argument => new Argument(argument[0], argument[1], argument[2]))];
        options = all.Length >= 2 ? [.. all[2..]] : throw Refusal($"it must define a function `{form}`");

        // An input goes to the argument of its name, or else to the one in its place if that has no default.
        string Take(string input, int place)
        {
            Argument? taker = options.Find(argument => argument.Name == input)
                ?? all.Skip(place).Take(1).FirstOrDefault(
                    argument => argument.Kind == Required && !SmootherInputs.Contains(argument.Name));
            return taker is not null && options.Remove(taker) ? taker.Name : "";
        }

        (Weights, Smoothness) = isSmoother ? (Take(SmootherInputs[0], 2), Take(SmootherInputs[1], 3)) : ("", "");
        if (options.Find(option => option.Kind == Required) is { } bare)
        {
            throw Refusal($"the argument `{bare.Name}` needs a default, since the host calls `{form}`");
        }

        string[] keys = ["use", .. options.Select(option => Option.KeyOf(option.Name))];
        if (keys.GroupBy(key => key).FirstOrDefault(same => same.Count() > 1) is { } clash)
        {
            throw Refusal($"a study could not set the option `{clash.Key}`, as that key is taken. Rename the argument");
        }

        string description = $"An argument of `{form[..form.IndexOf('(')]}` in {script.FileName}.";
        OptionsType = options.Count == 0
            ? null
            : OptionsRecord.Define([.. options.Select(one => (one.Name, one.Type, one.Default))], description);
    }

    /// <summary>The argument that takes the weights; empty if there is none.</summary>
    public string Weights { get; }

    /// <summary>Likewise for the smoothness.</summary>
    public string Smoothness { get; }

    /// <summary>The record that studies bind the options to; null if there are none.</summary>
    public Type? OptionsType { get; }

    /// <summary>The name, type and value of each option that is not left to the script's own default.</summary>
    public string[] Words(PluginOptions? bound) =>
    [
        .. from option in options
           let value = Write(OptionsType!.GetProperty(option.Name)!.GetValue(bound))
           where value is not null && value != Write(option.Default)
           from word in new[] { option.Name, option.Kind == Any ? KindOf(value) : option.Kind, value }
           select word,
    ];

    private static string? Write(object? value) => value switch
    {
        null => null,
        bool flag => flag ? "true" : "false",
        string text => text.Replace("\0", "", StringComparison.Ordinal),
        IEnumerable items => string.Join(' ', items.Cast<object>().Select(Write)),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture),
    };

    private static string KindOf(string value) =>
        value is "true" or "false" ? Flag
        : int.TryParse(value, CultureInfo.InvariantCulture, out _) ? Whole
        : double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out _) ? Number
        : Text;

    private sealed record Argument(string Name, string Kind, string DefaultText)
    {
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

        private static T Parse<T>(string text)
            where T : IParsable<T> => T.Parse(text, CultureInfo.InvariantCulture);
    }
}
