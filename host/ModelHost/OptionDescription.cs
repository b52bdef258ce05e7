using System.Text.Json.Nodes;
using ModelHost.Documents;

namespace ModelHost;

/// <summary>A key that a study may set, for a plugin or for reading a data file.</summary>
public sealed class OptionDescription
{
    private readonly Option option;
    private readonly Lazy<JsonObject> defaults;

    private OptionDescription(Option option, Lazy<JsonObject> defaults) =>
        (this.option, this.defaults) = (option, defaults);

    /// <summary>The key, such as <c>max-steps</c>.</summary>
    public string Key => option.Key;

    /// <summary>What it sets.</summary>
    public string Description => option.Description;

    /// <summary>The type that its value is read as.</summary>
    public Type ValueType => option.Type;

    /// <summary>What it takes, in words: <c>whole number, at least 1, default 3</c>.</summary>
    public string Values
    {
        get
        {
            string? fallback = defaults.Value[Key] is { } value ? $"default {value.ToJsonString().Trim('"')}" : null;
            string?[] facts = [Words(ValueType), option.Bounds?.ToString(), option.IsRequired ? "required" : fallback];
            return string.Join(", ", facts.OfType<string>());
        }
    }

    /// <summary>The keys within it, or within each item of its list; empty for a plain value.</summary>
    public IReadOnlyList<OptionDescription> Options =>
        (Option.ItemOf(ValueType) ?? ValueType) is var nested && Option.IsRecord(nested) ? Of(nested) : [];

    internal static IReadOnlyList<OptionDescription> Of(Type record)
    {
        var defaults = new Lazy<JsonObject>(() => OptionJson.Record(Activator.CreateInstance(record, nonPublic: true)));
        return [.. Option.Of(record).Select(option => new OptionDescription(option, defaults))];
    }

    private static string Words(Type type) => type switch
    {
        _ when Option.ItemOf(type) is { } item => $"list ({Words(item)})",
        _ when Option.ValueOf(type) is { } value => $"names with values ({Words(value)})",
        _ when type.IsEnum => string.Join(" | ", Enum.GetNames(type).Select(Option.KeyOf)),
        _ when type == typeof(bool) => "true | false",
        _ when type == typeof(int) || type == typeof(long) => "whole number",
        _ when type == typeof(double) => "number",
        _ when type == typeof(IntRange) => "whole number or range",
        _ when type == typeof(Interval) => "number or {from, to}",
        _ when type == typeof(Term) => "expression",
        _ => type == typeof(string) ? "text" : "keys",
    };
}
