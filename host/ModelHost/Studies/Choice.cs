using System.Text.Json.Nodes;
using ModelHost.Documents;
using ModelHost.Plugins;

namespace ModelHost.Studies;

/// <summary>A plugin with its options, as one model or test uses it.</summary>
internal sealed class Choice
{
    private readonly Lazy<object> instance;
    private readonly PluginCatalog? catalog;

    public Choice(PluginInfo plugin, PluginOptions? options, PluginCatalog catalog)
    {
        (Name, Plugin, Options) = (plugin.Name, plugin, options);
        this.catalog = catalog;
        instance = new Lazy<object>(() => catalog.Create(plugin, options));
    }

    /// <summary>Stands for an instance that a program made, with the options that it was found to have.</summary>
    public Choice(object given, PluginInfo plugin, PluginOptions? options)
    {
        (Name, Plugin, Options) = (plugin.Name, plugin, options);
        instance = new Lazy<object>(given);
    }

    /// <summary>Stands for a plugin that failed to load. It fails whatever uses it, and nothing else.</summary>
    public Choice(string name, string fault)
    {
        Name = name;
        instance = new Lazy<object>(() => throw new ModelException(fault));
    }

    public string Name { get; }

    public PluginInfo? Plugin { get; }

    public PluginOptions? Options { get; }

    /// <summary>Whether the plugin is not one of the built-in ones.</summary>
    public bool IsOutside => Plugin is { File.IsBuiltIn: false };

    /// <summary>What this choice adds to a model's name; null unless it came from a list.</summary>
    public string? Label { get; init; }

    /// <summary>The options that were given, as in <c>level=0.99</c>.</summary>
    public string Settings { get; init; } = "";

    /// <summary>The terms among the options, with their sources.</summary>
    public IReadOnlyList<(Term Term, ScalarNode Source)> Terms { get; init; } = [];

    /// <summary>Whether the options had faults, so that the plugin must not be given them.</summary>
    public bool IsFaulty { get; init; }

    /// <summary>Why a saved model could not make this plugin again; null if it could.</summary>
    public string? SaveFault => Plugin switch
    {
        { IsExported: false } => $"{Plugin.Type.Name} has no name to be saved under. Mark it "
            + $"[{Plugin.Kind}(\"{Name}\", \"What it is.\")], and register it with AddModelHostPlugin",
        { OptionsType: { } record } when Options is null =>
            $"the options of {Plugin} cannot be saved, since it does not keep its {record.Name} in a field",
        _ => null,
    };

    /// <summary>Starts the plugin, and gives the cause if that fails.</summary>
    public string? StartFault()
    {
        try
        {
            _ = instance.Value;
            return null;
        }
        catch (ModelException fault)
        {
            return fault.Message;
        }
    }

    /// <summary>The same plugin with other options. An instance that a program made cannot be given any.</summary>
    public Choice With(PluginOptions options) =>
        catalog is null ? this : new Choice(Plugin!, options, catalog) { Label = Label };

    public T Instance<T>() => (T)instance.Value;

    /// <summary>Calls the plugin, so that whatever it throws names it.</summary>
    public TResult Call<T, TResult>(Func<T, TResult> call)
    {
        CallLog.Count(Name);
        return Guard(() => call(Instance<T>()));
    }

    /// <summary>
    /// Runs code that came from the plugin, such as its predictor, so that whatever it throws names it.
    /// </summary>
    public TResult Guard<TResult>(Func<TResult> code)
    {
        try
        {
            return code() ?? throw new ModelException($"{Plugin} returned null");
        }
        catch (Exception fault)
            when (fault is not (ModelException or MissingValueException or OperationCanceledException))
        {
            throw Failure(fault);
        }
    }

    public ModelException Failure(Exception fault) => new($"{Plugin} {ExceptionText.Threw(fault)}", fault);

    public JsonObject ToJson() => OptionJson.Record(Options, use: Name);
}
