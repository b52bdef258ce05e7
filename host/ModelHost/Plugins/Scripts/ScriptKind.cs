using ModelHost.Documents;

namespace ModelHost.Plugins.Scripts;

/// <summary>A kind of plugin that a script can be. Adding one takes a row here and a class for its contract.</summary>
/// <param name="Kind">The contract.</param>
/// <param name="Type">The class that implements it by calling a script.</param>
/// <param name="Forms">The script's functions. The arguments of the first give its options.</param>
internal sealed record ScriptKind(PluginKind Kind, Type Type, params ScriptForm[] Forms)
{
    private static readonly string[] Tuning = ["weights", "smoothness"];

    public static IReadOnlyList<ScriptKind> All { get; } =
    [
        new(
            PluginKind.Smoother,
            typeof(ScriptSmoother),
            new("smooth", "x", "y") { Offered = Tuning },
            new("trace", "x") { Offered = Tuning, IsOptional = true },
            new("std_error", "x", "y") { Offered = Tuning, IsOptional = true },
            new("levels") { IsOptional = true }),
        new(
            PluginKind.Fitter,
            typeof(ScriptFitter),
            new("fit", "x", "y") { Offered = ["rows"] },
            new("predict", "model", "x") { IsLookedUp = true },
            new("degrees_of_freedom", "model") { IsLookedUp = true },
            new("describe", "model") { IsOptional = true }),
        new(PluginKind.Test, typeof(ScriptTest), new ScriptForm("test", "y")),
        new(PluginKind.Selector, typeof(ScriptSelector), new ScriptForm("criterion", "n", "rss", "df")),
        new(PluginKind.Score, typeof(ScriptScore), new ScriptForm("score", "actual", "paths")),
        new(PluginKind.Transform, typeof(ScriptTransform), new("forward", "y"), new("inverse", "z")),
        new(PluginKind.Combiner, typeof(ScriptCombiner), new ScriptForm("weights", "errors")),
        new(PluginKind.Validation, typeof(ScriptValidation), new ScriptForm("splits", "n")),
    ];

    /// <summary>The words of all of them, for a message.</summary>
    public static string Words => $"{string.Join(", ", All.SkipLast(1).Select(one => one.Word))} or {All[^1].Word}";

    public string Word => Option.KeyOf(Kind.ToString());

    public static ScriptKind? Named(string word) => All.FirstOrDefault(kind => kind.Word == word);
}

/// <summary>A function as the host calls it.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Inputs">What it is always given, by position.</param>
internal sealed record ScriptForm(string Name, params string[] Inputs)
{
    /// <summary>What it is given too, if it has an argument for it.</summary>
    public string[] Offered { get; init; } = [];

    /// <summary>Whether a script may leave it out.</summary>
    public bool IsOptional { get; init; }

    /// <summary>Whether the interpreter looks for it only when it is called. It then gets its inputs alone.</summary>
    public bool IsLookedUp { get; init; }

    public override string ToString() => $"{Name}({string.Join(", ", Inputs)})";
}
