using System.Collections;
using System.Reflection;
using System.Text.Json;
using ModelHost.Documents;
using ModelHost.Plugins;
using Binder = ModelHost.Documents.Binder;

namespace ModelHost.Studies;

/// <summary>A plugin that a program made itself, standing where a study would name one.</summary>
internal sealed record InstanceNode(Place Place, object Instance) : DocumentNode(Place)
{
    private const BindingFlags Declared =
        BindingFlags.DeclaredOnly | BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    /// <summary>The choice of a test, which stands outside any model.</summary>
    /// <exception cref="InputException">Its options are at fault.</exception>
    public static Choice ChoiceOf(ITest test, IReadOnlyList<string> columns)
    {
        ArgumentNullException.ThrowIfNull(test);
        var binder = new Binder { Columns = columns };
        Choice choice = new InstanceNode(new Place(test.GetType().Name), test).ToChoice(PluginKind.Test, binder);
        binder.ThrowIfFaulty();
        return choice;
    }

    /// <summary>Writes the plugin's options out and binds them again, so that they meet a study's checks.</summary>
    public Choice ToChoice(PluginKind kind, Binder binder)
    {
        PluginInfo plugin = LinkedPlugins.Describe(Instance.GetType(), kind);
        if (FindOptions(plugin.OptionsType) is not { } options)
        {
            return new Choice(Instance, plugin, options: null);
        }

        int before = binder.ErrorCount, firstTerm = binder.Terms.Count;
        JsonElement json = JsonElement.Parse(OptionJson.Record(options).ToJsonString());
        binder.BindRecord(From(json, Place), options.GetType(), $"{plugin}");
        var terms = binder.Terms[firstTerm..];

        // JSON has no such numbers, so they did not reach the binder.
        foreach (Option option in Option.Of(options.GetType()))
        {
            if (option.Property.GetValue(options) is double number && !double.IsFinite(number))
            {
                binder.Report(Place, FormattableString.Invariant($"`{option.Key}` must be a number, not '{number}'"));
            }
        }

        // A term holds the positions of its columns, which other data may have in another order.
        foreach (Term term in binder.ErrorCount == before ? TermsIn(options) : [])
        {
            if (!terms.Any(bound => bound.Term.Name == term.Name && bound.Term.Lags.SequenceEqual(term.Lags)))
            {
                binder.Report(Place, $"term {term} was made for other columns. Make it with these data's ParseTerm");
            }
        }

        return new Choice(Instance, plugin, options)
        {
            Terms = terms,
            Settings = $"{From(json, Place)}",
            IsFaulty = binder.ErrorCount > before,
        };
    }

    private static IEnumerable<Term> TermsIn(object? value) => value switch
    {
        Term term => [term],
        null or string or ValueType => [],
        IDictionary entries => TermsIn(entries.Values),
        IEnumerable items => items.Cast<object>().SelectMany(TermsIn),
        _ => Option.Of(value.GetType()).SelectMany(option => TermsIn(option.Property.GetValue(value))),
    };

    // No contract asks a plugin for its options, but nearly all keep them in a field, as a primary constructor does.
    private PluginOptions? FindOptions(Type? record)
    {
        for (Type? type = Instance.GetType(); record is not null && type is not null; type = type.BaseType)
        {
            IEnumerable<object?> kept = type.GetFields(Declared).Select(field => field.GetValue(Instance));
            if (kept.FirstOrDefault(record.IsInstanceOfType) is PluginOptions options)
            {
                return options;
            }
        }

        return null;
    }
}
